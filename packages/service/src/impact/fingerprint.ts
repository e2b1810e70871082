import { digest, type Source } from "@tskeptic/core";

/**
 * A digest of everything in an example's own document that its verdict depends on. The example's line is left out,
 * so an example that only moves keeps its fingerprint and is not rerun.
 */
export function fingerprintOf({ path, example, extraction }: Source): string {
  const { code, language, attributes, symbol, output, twoslash, invalid } = example;
  const earlier = extraction.examples.slice(0, extraction.examples.indexOf(example));
  // An example that continues may build on any earlier one. Any other can only import those that are named files.
  const buildsOn = earlier.filter((other) => attributes.continues ?? other.attributes.file);
  const supportingCode = [
    ...extraction.setups,
    ...extraction.templates,
    ...extraction.data,
    ...buildsOn,
    ...(twoslash?.files ?? []),
  ].map((block) => block.code.text);
  const metadata = [
    language,
    attributes,
    symbol,
    output?.text,
    invalid?.message,
    [twoslash?.listsErrors, twoslash?.suppressed, twoslash?.compilerOptions, twoslash?.files?.map(({ name }) => name)],
    extraction.data.map(({ name }) => name),
    // Only the blocks before an example apply to it.
    [...extraction.setups, ...extraction.templates, ...extraction.data].map(({ offset }) => offset < example.offset),
    buildsOn.map((other) => other.attributes),
    [...buildsOn, example].map(({ region }) => region?.effects.map((effect) => effect.code)),
  ];
  return digest([path, code.text, JSON.stringify(metadata), ...supportingCode]);
}
