// Likely cures that take a look at the disk or at other examples, which judging may not do.
import { dirname } from "node:path";
import { chainBefore, installed, splitSpecifier, type Example, type Parsers, type Unit } from "@tskeptic/core";
import { isCompileError, type CompileError } from "../judge/compilation.ts";
import type { Finding } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { PackageContext } from "./context.ts";

const ELLIPSIS = /^\s*(\.\.\.|…)\s*[,;]?\s*$|[{(]\s*(\.\.\.|…)\s*[})]/m;
const JSX_TAG_END = /<\/\w*>|\/>/;
/** How many earlier blocks that mention a name are parsed, to find one that declares it. */
const MAX_BLOCKS_SEARCHED = 10;

/** The findings, with a hint on each that has an obvious cure. */
export function withHints(
  findings: readonly Finding[],
  candidate: Candidate,
  unit: Unit,
  context: PackageContext,
): Promise<Finding[]> {
  return Promise.all(
    findings.map(async (finding, index) => {
      const own = finding.hint ?? (await hintFor(finding, candidate, context));
      const hints = [own, index === 0 && unshadowedHint(unit)].filter(Boolean);
      return hints.length > 0 ? { ...finding, hint: hints.join(" ") } : finding;
    }),
  );
}

async function hintFor(finding: Finding, candidate: Candidate, context: PackageContext): Promise<string | undefined> {
  if (!isCompileError(finding)) {
    const { runCause } = finding;
    if (runCause?.kind === "undefined-name") return continueHint(runCause.name, candidate, context.parsers);
    return randomHint(finding, candidate.example);
  }
  if (candidate.example.attributes.compileFail) return undefined;
  if (finding.category === "syntax") return syntaxHint(candidate.example);
  if (finding.category === "missing-module") return moduleHint(finding, candidate, context);
  if (finding.category !== "undefined-name" || finding.role !== "own") return undefined;
  return continueHint(finding.text, candidate, context.parsers);
}

/** A wrong value is tried under other seeds, but these endings are not. */
function randomHint({ kind, cause }: Finding, { code }: Example): string | undefined {
  const mayVary = cause === "threw" || kind === "timeout" || kind === "exit";
  if (!mayVary || !code.text.includes("Math.random(")) return undefined;
  return "It calls `Math.random`, so it may fail only in some runs. If that is meant, mark it `no_run`.";
}

function syntaxHint({ code, language }: Example): string | undefined {
  if (ELLIPSIS.test(code.text)) {
    return "Put what is left out in a comment, as in `/* ... */`, or mark the block `ignore`.";
  }
  return language === "ts" && JSX_TAG_END.test(code.text) ? "If this is JSX, label the block `tsx`." : undefined;
}

function moduleHint({ message, text }: CompileError, { path }: Candidate, context: PackageContext): string | undefined {
  const isExplained = message.includes("\n");
  const namesPackage = /^["'][\w@]/.test(text);
  if (isExplained || !namesPackage) return undefined;
  const { name } = splitSpecifier(text.slice(1, -1));
  return installed(name, dirname(path), context.stages.environment.resolver.disk)
    ? `${name} is installed, so check the path. Under Node's rules, a file's extension must be given.`
    : `Install ${name} as a dev dependency, or mark the block \`ignore\`.`;
}

/** For a name that is not defined, where an earlier block declares it. */
async function continueHint(name: string, candidate: Candidate, parsers: Parsers): Promise<string | undefined> {
  const earlier = await blockDeclaring(name, candidate, parsers);
  if (!earlier) return undefined;
  const reaches = chainBefore(candidate.example, candidate.extraction.examples).includes(earlier);
  const blocks = reaches ? "this one" : "this one, and those between,";
  return `The block at line ${earlier.line} declares \`${name}\`. Mark ${blocks} \`continue\` to follow on from it.`;
}

function unshadowedHint({ unshadowed: [name] }: Unit): string | undefined {
  return name && `Here \`${name}\` is the global of that name. To get the package's, import it.`;
}

async function blockDeclaring(
  name: string,
  { example, extraction }: Candidate,
  parsers: Parsers,
): Promise<Example | undefined> {
  const before = extraction.examples.slice(0, extraction.examples.indexOf(example)).reverse();
  const isInSameComment = ({ symbol }: Example): boolean => symbol?.path.join() === example.symbol?.path.join();
  const mentioning = before.filter((earlier) => earlier.code.text.includes(name) && isInSameComment(earlier));
  for (const earlier of mentioning.slice(0, MAX_BLOCKS_SEARCHED)) {
    const { declared } = await parsers.outline(earlier.code.text, earlier.language, false);
    if (declared.includes(name)) return earlier;
  }
  return undefined;
}
