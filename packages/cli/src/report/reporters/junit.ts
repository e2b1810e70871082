import { groupBy } from "@tskeptic/core";
import type { Report, ReporterContext } from "tskeptic/service";
import { testCases, type TestCase } from "../test-cases.ts";
import { escapeControls, printable } from "../text/printable.ts";
import { plainLayout } from "../text/layout.ts";
import { indent } from "../text/wording.ts";

type Attributes = Record<string, string | number | undefined>;

/** JUnit XML, with a suite for each document. */
export function formatJunit(report: Report, context: ReporterContext): string {
  const cases = testCases(report, plainLayout(context));
  const suites = groupBy(cases, ({ file }) => file ?? "doctest");

  const children = [...suites].flatMap(([name, members]) => {
    const time = seconds(members.reduce((sum, { duration = 0 }) => sum + duration, 0));
    const tests = members.flatMap((member) => caseElement(member, name));
    return element("testsuite", { name, ...totals(members), time }, tests);
  });
  const root = element(
    "testsuites",
    { name: "doctest", ...totals(cases), time: seconds(report.timings.total) },
    children,
  );
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...root, ""].join("\n");
}

function caseElement(testCase: TestCase, classname: string): string[] {
  const { name, file, line, duration = 0, output, diagnosis, doubt, outcome } = testCase;
  const properties = Object.entries({ diagnosis, doubt }).flatMap(([key, value]) =>
    value ? element("property", { name: key, value }, []) : [],
  );
  const children = properties.length > 0 ? element("properties", {}, properties) : [];
  if (outcome.status === "skip") children.push(...element("skipped", { message: outcome.reason }, []));
  if (outcome.status === "fail") {
    children.push(textElement("failure", { message: outcome.headline, type: outcome.kind }, outcome.details));
  }
  if (output) children.push(textElement("system-out", {}, printable(output)));
  return element("testcase", { name, classname, file, line, time: seconds(duration) }, children);
}

function totals(cases: readonly TestCase[]): Attributes {
  const countOf = (status: TestCase["outcome"]["status"]): number =>
    cases.filter(({ outcome }) => outcome.status === status).length;
  return { tests: cases.length, failures: countOf("fail"), errors: 0, skipped: countOf("skip") };
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}

function element(name: string, attributes: Attributes, children: readonly string[]): string[] {
  const tag = openTag(name, attributes);
  return children.length === 0 ? [`${tag}/>`] : [`${tag}>`, ...indent(children), `</${name}>`];
}

function textElement(name: string, attributes: Attributes, text: string): string {
  return `${openTag(name, attributes)}>${escape(text)}</${name}>`;
}

function openTag(name: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    // A parser turns a bare tab or line feed in an attribute into a space.
    value === undefined ? [] : [` ${key}="${escape(String(value)).replace(/["\t\n]/g, characterReference)}"`],
  );
  return `<${name}${pairs.join("")}`;
}

/** `::` and `##[` are written as character references too: printed in a CI log, they would start a command. */
function escape(text: string): string {
  return escapeControls(text).replace(/[&<>]|:(?=:)|(?<=##)\[/g, characterReference);
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function characterReference(character: string): string {
  return ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;
}
