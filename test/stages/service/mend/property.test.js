// Slips are planted in examples that pass. `FIX_SEEDS=20` tries more.
import test from "ava";
import { docComment, doctest, fence, project } from "../../../support/project.js";
import { randomFrom } from "../../../support/random.js";
import { LIBRARY } from "../fixes/_fixing.js";

const SEEDS = Number(process.env.FIX_SEEDS ?? 1);
const PAGES = 48;

const EXAMPLES = [
  "const length = double(2);\narea(square(length)); // => 16",
  'import { measure, square } from "flat-shapes";\n\nmeasure(square(2), { precision: 1, rounded: true }); // => 5',
  "const ruler = new Ruler();\nfor (const inches of [1, 2, 3]) {\n  ruler.extend(double(inches));\n}\nruler.getLength(); // => 3",
  "const { width, height } = square(3);\nconsole.log('wide, and high', [width, height].join(' by '));",
  "const sizes = [1, 2].map((side) => ({\n  width: side,\n  height: double(side + 1),\n}));\nsizes.map(area); // => [4, 12]",
  'import { cube } from "flat-shapes/solids";\nlet volume = cube(2);\nvolume = (volume + 1) * 2; // 🧊\nvolume; // => 18',
];

const prose = "Größe: call doubel(1 2) or `sqaure`.\n\n";
const PLACES = [
  (code) => [".md", prose + fence(code)],
  (code) => [".md", (prose + fence(code)).replace(/^/gm, "> ").replaceAll("\n", "\r\n")],
  (code) => [".md", `1. ${prose}${fence(code).replace(/^(?=.)/gm, "   ")}`],
  (code) => [".ts", `${docComment(`${prose}@module\n@example\n${fence(code)}`)}export {};\n`],
  (code) => [".md", Buffer.from(`\uFEFF${prose}${fence(code)}`, "utf16le")],
];

/** Each has the places where it can be planted, and what it makes of the text there. */
const SLIPS = [
  [/\b[a-zA-Z]{5,}\b/g, (word, at) => word.slice(0, at) + word.slice(at + 1)],
  [/\b[a-zA-Z]{5,}\b/g, (word, at) => word.slice(0, at) + word[at + 1] + word[at] + word.slice(at + 2)],
  [/\b[a-zA-Z]{5,}\b/g, (word, at) => word.slice(0, at + 1) + word.slice(at)],
  [/[,)\]}'"]/g, () => ""],
  [/[([{]/g, () => ""],
  [/[,)\]]/g, (mark) => mark + mark],
  [/\blet\b|\/solids/g, (word) => (word === "let" ? "const" : "")],
];

/** A slip in a declaration makes it another example, whose uses are then what is misspelt. */
function plant(code, pick) {
  const [pattern, change] = pick(SLIPS);
  const isInCode = ({ index }) => !code.slice(code.lastIndexOf("\n", index) + 1, index).includes("//");
  const isUse = ({ index, 0: text }) => !/\w/.test(text) || !/(?:const|let) (?:\{[^}]*)?$/.test(code.slice(0, index));
  const places = [...code.matchAll(pattern)].filter(isInCode).filter(isUse);
  if (places.length === 0) return plant(code, pick);
  const { index, 0: text } = pick(places);
  return code.slice(0, index) + change(text, pick([1, 2, 3])) + code.slice(index + text.length);
}

for (let seed = 1; seed <= SEEDS; seed++) {
  test.serial(`each slip comes back as it was, or is left alone (seed ${seed})`, async (t) => {
    const random = randomFrom(seed);
    const pick = (items) => items[random(items.length)];
    const pages = Array.from({ length: PAGES }, (_, index) => {
      const [code, place] = [pick(EXAMPLES), pick(PLACES)];
      const planted = plant(code, pick);
      const [[extension, right], [, wrong]] = [place(code), place(planted)];
      const bytes = (content) => Buffer.from(content).toString("latin1");
      return { name: `docs/${index}/page${extension}`, planted, wrong, versions: [bytes(right), bytes(wrong)] };
    });
    const p = project(t, { ...LIBRARY, ...Object.fromEntries(pages.map(({ name, wrong }) => [name, wrong])) });
    await doctest({ cwd: p.root, fix: true, noCache: true });

    const outcomes = pages.map(({ name, versions }) => versions.indexOf(p.read(name, "latin1")));
    const spoilt = pages
      .filter((_, index) => outcomes[index] < 0)
      .map(({ name, planted }) => [planted, p.read(name).replaceAll("\0", "")]);
    t.deepEqual(spoilt, []);
    t.true(outcomes.filter((outcome) => outcome === 0).length >= PAGES / 4, "many do come back");
    t.deepEqual((await doctest({ cwd: p.root, fix: true, noCache: true })).mended.files, []);
  });
}
