import { dirname } from "node:path";
import {
  chainBefore,
  installed,
  splitSpecifier,
  type Example,
  type Parsers,
  type Resolver,
  type Unit,
} from "@tskeptic/core";
import type { Candidate } from "../project/candidate.ts";
import type { CompileError } from "./compilation.ts";

/** The obvious cure for a compile error, if there is one. */
export async function hintFor(
  error: CompileError,
  candidate: Candidate,
  parsers: Parsers,
  resolver: Resolver,
): Promise<string | undefined> {
  const { example, pkg } = candidate;
  if (error.fault === "syntax") {
    if (/^\s*(\.\.\.|…)\s*[,;]?\s*$|[{(]\s*(\.\.\.|…)\s*[})]/m.test(example.code.text))
      return "Put what is left out in a comment, as in `/* ... */`, or mark the block `ignore`.";
    return example.language === "ts" && /<\/\w*>|\/>/.test(example.code.text)
      ? "If this is JSX, label the block `tsx`."
      : undefined;
  }
  if (error.fault === "missing-module" && !error.message.includes("\n") && /^["'][\w@]/.test(error.text)) {
    const { name } = splitSpecifier(error.text.slice(1, -1));
    return installed(name, dirname(candidate.path), resolver.disk)
      ? `${name} is installed, so check the path. Under Node's rules, a file's extension must be given.`
      : `Install ${name} as a dev dependency, or mark the block \`ignore\`.`;
  }
  if (error.fault !== "undefined-name" || error.role !== "own") return undefined;

  const entry = (pkg.manifest.exports ?? pkg.manifest.main) ? resolver.find(pkg, ".", "types") : "";
  if (typeof entry !== "string" && entry.tried) return `The package's exports could not be injected. ${entry.refused}`;
  return continueHint(error.text, candidate, parsers);
}

/** For a name that is not defined, where an earlier block declares it. */
export async function continueHint(name: string, candidate: Candidate, parsers: Parsers): Promise<string | undefined> {
  const earlier = await blockDeclaring(name, candidate, parsers);
  if (!earlier) return undefined;
  const reaches = chainBefore(candidate.example, candidate.extraction.examples).includes(earlier);
  return `The block at line ${earlier.line} declares \`${name}\`. Mark this one${reaches ? "" : ", and those between,"} \`continue\` to follow on from it.`;
}

export function unshadowedHint({ unshadowed: [name] }: Unit): string | undefined {
  return name && `Here \`${name}\` is the global of that name. To get the package's, import it.`;
}

async function blockDeclaring(
  name: string,
  { example, extraction }: Candidate,
  parsers: Parsers,
): Promise<Example | undefined> {
  const before = extraction.examples.slice(0, extraction.examples.indexOf(example)).reverse();
  for (const earlier of before
    .filter(({ code, symbol }) => code.text.includes(name) && symbol?.path.join() === example.symbol?.path.join())
    .slice(0, 10)) {
    if ((await parsers.outline(earlier.code.text, earlier.language, false)).declared.includes(name)) return earlier;
  }
  return undefined;
}
