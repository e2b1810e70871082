// A library and a page that are made at random, the changes that can be made to it, and what tsc and Node say of it.
import assert from "node:assert/strict";
import ts from "typescript";
import { fence } from "../../../support/project.js";

const NAMES = ["weigh", "convert", "measure", "estimate", "balance", "project"];
const KEYS = ["depth", "margin", "offset"];
const FUNCTIONS = 3;
const EXAMPLES = 18;

export function generateLibrary(random) {
  const first = random(NAMES.length);
  return Array.from({ length: FUNCTIONS }, (_, index) => ({
    name: NAMES[(first + index) % NAMES.length],
    key: KEYS[random(KEYS.length)],
    factor: 2 + random(5),
    method: "reset",
    returns: "{ total: number; reset(): void }",
    parameters: "",
    keys: "",
    extra: "",
  }));
}

export function sourceOf(library) {
  const declare = ({ name, key, factor, method, returns, parameters, keys, extra }) =>
    `${extra}export function ${name}(n: number, options: { ${key}: number${keys} }${parameters}): ${returns} {
  return { total: n * ${factor} + options.${key}, ${method}() {} };
}\n`;
  return library.map(declare).join("");
}

/** Each gives what to put in place of one function. */
export const BREAKING = {
  "a rename": (item) => ({ ...item, name: `${item.name}All` }),
  "a renamed method": (item) => ({ ...item, method: "clear", returns: item.returns.replace("reset", "clear") }),
  "a removal": () => [],
  "a required parameter": (item) => ({ ...item, parameters: ", _unit: string" }),
  "a required key": (item) => ({ ...item, keys: "; unit: string" }),
  "another return type": (item) => ({ ...item, returns: "unknown" }),
  "another value": (item) => ({ ...item, factor: item.factor + 1 }),
};

export const HARMLESS = {
  "an optional parameter": (item) => ({ ...item, parameters: ", _unit?: string" }),
  "an optional key": (item) => ({ ...item, keys: "; unit?: string" }),
  "a new export": (item) => [item, { ...item, name: "another" }],
  "a named type": (item) => ({ ...item, extra: `export interface Sum ${item.returns}\n`, returns: "Sum" }),
};

/** The ways in which docs show a call. `earlier` is a block that stands before it, and `holes` are left to the reader. */
const STYLES = [
  ({ call }) => ({ code: `console.log(${call}.total);` }),
  ({ call, value }) => ({ code: `${call}.total; // => ${value}` }),
  ({ call, value }) => ({ code: `${call}.total; // => ${value}`, language: "js" }),
  ({ call }) => ({ code: `${call}.reset();` }),
  ({ call }) => ({ code: `// This fails if it is too large\n${call}.reset();` }),
  ({ call, value, id }) => ({ code: `// ❌ Error\nconst ${id} = ${call};\n${id}.total; // => ${value}` }),
  ({ call, value }) => ({ code: `${call.replace(" })", ",\n  // ...\n})")}.total; // => ${value}` }),
  ({ call, id }) => ({ code: `${call.replace(/\(\d+/, `(${id}`)}.reset();`, holes: [id] }),
  ({ call, value, id }) => ({ code: `${id}.total; // => ${value}\n${id}.reset();`, earlier: `const ${id} = ${call};` }),
];

export function generateExamples(library, random) {
  return Array.from({ length: EXAMPLES }, (_, index) => {
    const { name, key, factor } = library[index % FUNCTIONS];
    const [n, option] = [1 + random(9), random(9)];
    const parts = { call: `${name}(${n}, { ${key}: ${option} })`, value: n * factor + option, id: `item${index}` };
    const example = STYLES[random(STYLES.length)](parts);
    return example.earlier ? [{ code: example.earlier }, example] : [example];
  }).flat();
}

export const pageOf = (examples) => examples.map(({ code, language }) => fence(code, language)).join("\n");

const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  types: [],
  lib: ["lib.es5.d.ts"],
  moduleDetection: ts.ModuleDetectionKind.Force,
};
const standardFiles = new Map();

/**
 * For each example, whether tsc or Node rejects it, once a reader has pasted it below the library. It is `undefined`
 * if only the earlier block is at fault, for which the example may fail or not.
 */
export function rejections(library, examples) {
  const programs = examples.map(({ code, earlier = "", holes = [] }) => {
    const declared = holes.map((name) => `declare const ${name}: any;\n`).join("");
    const checked = code.replace(/^(\w[^;]*); \/\/ => (\d+)$/m, "equal($1, $2);");
    const given = "declare const console: any, equal: any;\n";
    return `${given}${sourceOf(library).replaceAll("export ", "")}${declared}${earlier}\n${checked}`;
  });
  const files = new Map(programs.map((text, index) => [`/${index}.ts`, text]));
  const host = ts.createCompilerHost(OPTIONS);
  const read = host.getSourceFile;
  host.getSourceFile = (path, version) => {
    if (files.has(path)) return ts.createSourceFile(path, files.get(path), version);
    if (!standardFiles.has(path)) standardFiles.set(path, read(path, version));
    return standardFiles.get(path);
  };
  const program = ts.createProgram([...files.keys()], OPTIONS, host);
  return examples.map(({ language, holes, earlier }, index) => {
    const errors = language === "js" ? [] : program.getSemanticDiagnostics(program.getSourceFile(`/${index}.ts`));
    const ownStart = earlier ? programs[index].indexOf(earlier) + earlier.length : 0;
    if (errors.length > 0 && errors.every(({ start }) => start < ownStart)) return undefined;
    return errors.length > 0 || (!holes && throws(emitted(program, `/${index}.ts`)));
  });
}

function emitted(program, path) {
  let code;
  program.emit(program.getSourceFile(path), (_name, text) => {
    code = text;
  });
  return code;
}

function throws(code) {
  const run = new Function("console", "equal", code);
  try {
    run({ log() {} }, assert.equal);
    return false;
  } catch {
    return true;
  }
}
