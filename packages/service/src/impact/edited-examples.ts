import { digest, groupBy, mayImportBlocks, namedBlocksAround, type Example, type Extraction } from "@tskeptic/core";

/** The examples that one version of a document has and the other lacks, just as they are and with all that they build on. */
export function examplesOnlyIn(version: Extraction, other: Extraction): Example[] {
  const own = groupBy(version.examples, (example) => keyOf(example, version));
  const others = groupBy(other.examples, (example) => keyOf(example, other));
  // The baseline has a record for each copy, so a new copy may fail where the others are known.
  return [...own].flatMap(([key, copies]) => (others.get(key)?.length === copies.length ? [] : copies));
}

/** All in an example's own document that its verdict depends on. Its line is left out, so it may move. */
function keyOf(example: Example, extraction: Extraction): string {
  const { title, code, language, attributes, symbol, output, twoslash, invalid } = example;
  const earlier = extraction.examples.slice(0, extraction.examples.indexOf(example));
  // An example that continues may build on any earlier one. Any other can only import those that are named files.
  const buildsOn = earlier.filter((other) => attributes.continues ?? other.attributes.file);
  const named = mayImportBlocks(example) ? namedBlocksAround(example, extraction) : [];
  const supportingCode = [
    ...extraction.setups,
    ...extraction.templates,
    ...extraction.data,
    ...buildsOn,
    ...named,
    ...(twoslash?.files ?? []),
  ].map((block) => block.code.text);
  const metadata = [
    title,
    language,
    attributes,
    symbol,
    output?.text,
    invalid?.message,
    [twoslash?.listsErrors, twoslash?.suppressed, twoslash?.compilerOptions, twoslash?.files?.map(({ name }) => name)],
    twoslash?.cut?.text,
    extraction.data.map(({ name }) => name),
    // Only the blocks before an example apply to it.
    [...extraction.setups, ...extraction.templates, ...extraction.data].map(({ offset }) => offset < example.offset),
    buildsOn.map((other) => other.attributes),
    example.fileName,
    named.map((block) => [block.name, block.example?.language, block.example?.attributes]),
    [...buildsOn, example].map(({ region }) => region?.effects.map((effect) => effect.code)),
  ];
  // Git may check a file out with other line ends than it keeps.
  return digest([code.text, JSON.stringify(metadata), ...supportingCode].map((text) => text.replaceAll("\r\n", "\n")));
}
