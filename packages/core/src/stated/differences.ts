// Says how an actual value differs from the stated one, so that runs can be compared. Each difference is one fact
// about the actual value, such as a part's type or a list's length, and holds nothing else that might vary. Two runs
// that go wrong in the same way at the same place therefore give the same text.
import { isContainer, isGap, matchesEntry, matchesShape, type Strictness } from "./compare-shapes.ts";
import type { Container, Shape, ShapeEntry } from "./read-shape.ts";

/** The name of a list that holds the words of a printed line. No class can have it. */
export const LINE = "printed line";

/** The types of what is read as one word. The first that matches is a word's type. */
const WORD_TYPES = {
  date: /^[-+]?\d+-\d\d-\d\dT|^Invalid Date$/,
  bigint: /^-?\d+n$/,
  number: /^(?:-?\d[\d.]*(?:e[-+]?\d+)?|NaN|-?Infinity)$/,
  boolean: /^(?:true|false)$/,
  null: /^null$/,
  undefined: /^undefined$/,
};

/** There are none if the actual value is as stated. */
export function differencesOf(stated: Shape, actual: Shape, strictness: Strictness): string[] {
  if (matchesShape(stated, actual, strictness)) return [];
  const whole = `is ${JSON.stringify(actual)}`;
  if (!hasTypeOf(stated, actual, strictness)) return [whole, `has the type ${typeOf(actual)}`];
  const expected = withBytes(stated);
  const found = withBytes(actual);
  if (!isContainer(expected) || !isContainer(found)) return [whole];
  const pairs =
    expected.kind === "list" ? pairItems(expected, found, strictness) : pairEntries(expected, found, strictness);
  const inner = pairs.flatMap(([entry, other]) =>
    differencesOfEntry(entry, other, strictness).map(
      (difference) => `${expected.entries.indexOf(entry)} ${difference}`,
    ),
  );
  const ofGaps = differencesBetweenGaps(expected, found, strictness);
  return [whole, ...differencesOfContent(expected, found, strictness), ...inner, ...ofGaps];
}

type Pair = [stated: ShapeEntry, actual: ShapeEntry];

function typeOf(shape: Shape): string {
  if (isContainer(shape)) return `${shape.kind} ${shape.name ?? ""}`;
  if (shape.kind === "string" || shape.kind === "gap" || shape.kind === "date") return shape.kind;
  return Object.entries(WORD_TYPES).find(([, pattern]) => pattern.test(shape.text))?.[0] ?? "other";
}

function hasTypeOf(stated: Shape, actual: Shape, { exactNames }: Strictness): boolean {
  // A word of printed text that is no value may stand for anything, as `<id>` does.
  if (stated.kind === "word" && stated.isText && typeOf(stated) === "other") return true;
  const mayHaveAnyClass = isContainer(stated) && stated.name === undefined && !exactNames;
  return mayHaveAnyClass ? stated.kind === actual.kind : typeOf(stated) === typeOf(actual);
}

/** Node prints a Buffer as one word, but it has a length as any list does. */
function withBytes(shape: Shape): Shape {
  const bytes = shape.kind === "word" ? /^<Buffer([\da-f ]*)>$/.exec(shape.text)?.[1] : undefined;
  if (bytes === undefined) return shape;
  return { kind: "list", entries: (bytes.match(/\S+/g) ?? []).map((value) => ({ value: { kind: "string", value } })) };
}

function differencesOfEntry(stated: ShapeEntry, actual: ShapeEntry, strictness: Strictness): string[] {
  const ofValue = differencesOf(stated.value, actual.value, strictness);
  if (typeof stated.key === "object" && typeof actual.key === "object") {
    return [...ofValue, ...differencesOf(stated.key, actual.key, strictness).map((difference) => `key ${difference}`)];
  }
  return stated.key === actual.key ? ofValue : [...ofValue, `has the key ${JSON.stringify(actual.key)}`];
}

/** What is wrong with a container's entries taken together, whatever their order. */
function differencesOfContent(stated: Container, actual: Container, strictness: Strictness): string[] {
  // A random string may have any number of words.
  if (stated.name === LINE) return [];
  const { length } = actual.entries;
  const hasGap = stated.entries.some(isGap);
  const least = stated.entries.filter((entry) => !isGap(entry)).length;
  const size = actual.size ?? String(length);
  const hasSize = (hasGap ? length >= least : length === least) && (stated.size ?? size) === size;
  const differences = hasSize ? [] : [`has the size ${size}`];

  if (!isReordered(stated, actual, strictness)) {
    differences.push(
      `holds ${actual.entries
        .map((entry) => JSON.stringify(entry))
        .sort()
        .join()}`,
    );
  }
  const statedKeys = new Set(stated.entries.map(({ key }) => JSON.stringify(key)));
  const extra = hasGap
    ? []
    : actual.entries.filter(({ key }) => typeof key === "string" && !statedKeys.has(JSON.stringify(key)));
  return [...differences, ...extra.map(({ key }) => `has the extra key ${JSON.stringify(key)}`)];
}

function isReordered(stated: Container, actual: Container, strictness: Strictness): boolean {
  return matchesShape({ ...stated, kind: "record" }, { ...actual, kind: "record" }, strictness);
}

/** The items that stand at the same place in two lists. One that is only in another order is wrong as a whole. */
function pairItems(stated: Container, actual: Container, strictness: Strictness): Pair[] {
  const expected = stated.entries;
  const found = actual.entries;
  const fromStart = zip(expected, found);
  const fromEnd = zip(expected.toReversed(), found.toReversed());
  if (expected.some(isGap)) {
    return [fromStart, fromEnd].flatMap((pairs) => {
      const gap = pairs.findIndex(([entry]) => isGap(entry));
      return gap < 0 ? pairs : pairs.slice(0, gap);
    });
  }
  if (expected.length === found.length) return isReordered(stated, actual, strictness) ? [] : fromStart;
  // Past the first difference from either end, it is not known which item is meant.
  const differs = ([entry, other]: Pair): boolean => !matchesEntry(entry, other, strictness);
  return [fromStart, fromEnd].flatMap((pairs) => pairs.filter(differs).slice(0, 1));
}

/** The entries with the same key. The rest are paired in order if there are as many of each, since a key may be random. */
function pairEntries(stated: Container, actual: Container, strictness: Strictness): Pair[] {
  const left = [...actual.entries];
  const take = (test: (other: ShapeEntry) => boolean): ShapeEntry | undefined => {
    const index = left.findIndex(test);
    return index < 0 ? undefined : left.splice(index, 1)[0];
  };
  const wrong = stated.entries.filter(
    (entry) => !isGap(entry) && !take((other) => matchesEntry(entry, other, strictness)),
  );
  const pairs: Pair[] = [];
  const unpaired: ShapeEntry[] = [];
  for (const entry of wrong) {
    const other =
      entry.key === undefined ? undefined : take(({ key }) => JSON.stringify(key) === JSON.stringify(entry.key));
    if (other) pairs.push([entry, other]);
    else unpaired.push(entry);
  }
  const pairsUp = unpaired.length === left.length && !stated.entries.some(isGap);
  return pairsUp ? [...pairs, ...zip(unpaired, left)] : pairs;
}

/**
 * A gap lets a stated entry stand anywhere. If it is nowhere, the difference is all that it might have been: the items
 * that begin as it does, or a record's keys.
 */
function differencesBetweenGaps(stated: Container, actual: Container, strictness: Strictness): string[] {
  if (!stated.entries.some(isGap)) return [];
  const keys = actual.entries.map(({ key }) => JSON.stringify(key));
  return stated.entries.flatMap((entry, index) => {
    if (isGap(entry) || actual.entries.some((other) => matchesEntry(entry, other, strictness))) return [];
    if (entry.key !== undefined) {
      return keys.includes(JSON.stringify(entry.key)) ? [] : `${index} is not among ${keys.toSorted().join()}`;
    }
    const alike = actual.entries.filter((other) => labelOf(entry) !== undefined && labelOf(other) === labelOf(entry));
    const [only, second] = alike;
    if (only && !second) {
      return differencesOfEntry(entry, only, strictness).map((difference) => `${index} ${difference}`);
    }
    return only ? `${index} is none of ${JSON.stringify(alike)}` : [];
  });
}

/** A record's first key, or the first of a line's words. */
function labelOf({ value }: ShapeEntry): string | undefined {
  const [first, second] = isContainer(value) ? value.entries : [];
  if (typeof first?.key === "string") return first.key;
  if (!first || !isContainer(value) || value.name !== LINE) return undefined;
  return second ? JSON.stringify(first.value) : labelOf(first);
}

function zip(stated: readonly ShapeEntry[], actual: readonly ShapeEntry[]): Pair[] {
  return stated.flatMap((entry, index): Pair[] => {
    const other = actual[index];
    return other ? [[entry, other]] : [];
  });
}
