// Likely cures that take a look at the disk or at other examples, which judging may not do.
import { canBeContinued, chainBefore, splitSpecifier, type Example, type Parsers, type Unit } from "@tskeptic/core";
import { isCompileError } from "../judge/compilation.ts";
import type { CompileError, Finding } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { PackageContext } from "./context.ts";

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
      const own = await hintFor(finding, candidate, context);
      const hints = [own, index === 0 && unshadowedHint(unit)].filter(Boolean);
      return hints.length > 0 ? { ...finding, hint: hints.join(" ") } : finding;
    }),
  );
}

async function hintFor(finding: Finding, candidate: Candidate, context: PackageContext): Promise<string | undefined> {
  if (!isCompileError(finding)) {
    const { hint, runCause } = finding;
    if (hint !== undefined) return hint;
    if (runCause?.kind === "undefined-name") return continueHint(runCause.name, candidate, context.parsers);
    return randomHint(finding, candidate.example);
  }
  const { hint } = finding;
  const { category, role, text } = finding.error;
  if (category === "undefined-name" && role === "own") {
    // This comes first, since under `compile_fail` to list the error's code would only hide the fault.
    return (await continueHint(text, candidate, context.parsers)) ?? hint;
  }
  const lacksModule = category === "missing-module" && !candidate.example.attributes.compileFail;
  return hint ?? (lacksModule ? moduleHint(finding, candidate, context) : undefined);
}

/** A wrong value or a throw is tried under other seeds, but a timeout is not. */
function randomHint({ kind }: Finding, { code }: Example): string | undefined {
  if (kind !== "timeout" || !code.text.includes("Math.random(")) return undefined;
  return "It calls `Math.random`, so it may fail only in some runs. If that is meant, mark it `no_run`.";
}

function moduleHint(
  { message, error: { text } }: CompileError,
  { path }: Candidate,
  context: PackageContext,
): string | undefined {
  // The compiler and the resolver each give their reasons on further lines.
  const [, ...reasons] = message.split("\n");
  const namesPackage = /^["'][\w@]/.test(text);
  if (reasons.length > 0 || !namesPackage) return undefined;
  const { name } = splitSpecifier(text.slice(1, -1));
  return context.stages.environment.resolver.installedFor(name, path)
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
  const before = extraction.examples.slice(0, extraction.examples.indexOf(example)).filter(canBeContinued).reverse();
  const isInSameComment = ({ symbol }: Example): boolean => symbol?.path.join() === example.symbol?.path.join();
  const mentioning = before.filter((earlier) => earlier.code.text.includes(name) && isInSameComment(earlier));
  for (const earlier of mentioning.slice(0, MAX_BLOCKS_SEARCHED)) {
    const { declared } = await parsers.outline(earlier.code.text, earlier.language, false);
    if (declared.includes(name)) return earlier;
  }
  return undefined;
}
