import { isBuiltin } from "node:module";
import { rangeIn, wordsOf } from "@tskeptic/core";
import { mayBePlaceholder, outlineOf, type ExampleLint, type Linted } from "./lint.ts";

/** A reader who pastes an example that has imports expects it to have them all. */
export const missingImport: ExampleLint = async (linted) => {
  const { candidate, asWritten, byConvention, stages } = linted;
  const { unit, checked } = asWritten;
  if (checked.diagnostics.some(({ syntactic }) => syntactic)) return [];
  const { code } = candidate.example;
  const prelude = unit.main.text.slice(0, unit.main.preludeEnd);
  if (!code.text.includes("import") || (!prelude.includes("import") && byConvention.length === 0)) return [];
  const { free, imports } = await outlineOf(candidate.example, linted);
  const injected = new Set([...wordsOf(prelude), ...byConvention]);
  const suspects = free.filter(({ name, inComment }) => !inComment && injected.has(name) && name !== "assert");
  if (suspects.length === 0) return [];

  const secondReading = await stages.secondReading();
  const { api } = secondReading;
  const first = imports.find(({ specifier, bindings }) => bindings.length > 0 && api.isEntryPoint(specifier));
  if (!first) return [];
  const given = await secondReading.namesGivenTo(candidate);
  const names: string[] = [];
  // Beside `import * as z`, an author who meant the library's would have said so.
  const isSure = linted.hasRun && !first.bindings.some(({ imported }) => imported === "*");
  for (const use of suspects.filter((item) => isSure || !mayBePlaceholder(item))) {
    const from = given.byCode.has(use.name) ? undefined : await given.byPrelude(use);
    const isLibrarys = from === undefined ? byConvention.includes(use.name) : !isBuiltin(from);
    const [module] = isLibrarys ? ((await api.exports()).get(use.name) ?? []) : [];
    const isExport = module && (use.asType || (await api.isValue(module, use.name)));
    if (isExport && !(await isDeclaredAbove(use.name, linted))) names.push(use.name);
  }
  if (names.length === 0) return [];
  const list = names.map((name) => `\`${name}\``).join(", ");
  const message = `This example has imports, but none of ${list}, so it fails for a reader who pastes it.`;
  return [{ at: { file: candidate.path, ...rangeIn(code, first) }, message, names }];
};

/** A page that is read from the top need not repeat an import. In a source file, each doc comment is a page. */
async function isDeclaredAbove(name: string, linted: Linted): Promise<boolean> {
  const { example, extraction } = linted.candidate;
  const above = extraction.examples.filter(
    ({ offset, symbol, code }) =>
      offset < example.offset && symbol?.path.join() === example.symbol?.path.join() && code.text.includes(name),
  );
  for (const earlier of above) if ((await outlineOf(earlier, linted)).declared.includes(name)) return true;
  return false;
}
