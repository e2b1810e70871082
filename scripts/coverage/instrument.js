// Istanbul decides what a statement is, so comments, types and imports count for nothing. Its counters are kept in
// memory, where a killed process would lose them, so each is replaced by a call to the recorder.
import { dirname, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { createInstrumenter } from "istanbul-lib-instrument";

const RECORDER = fileURLToPath(new URL("recorder.js", import.meta.url));

const COUNTER_TABLE = /^function (cov_\w+)\(\) \{$[^]*?^\}\n\1\(\);$/m;
const STATEMENT_COUNTER = /\bcov_\w+\(\)\.s\[(\d+)\]\+\+/g;
const FUNCTION_OR_BRANCH_COUNTER = /\bcov_\w+\(\)\.[fb](?:\[\d+\])+\+\+/g;

/**
 * Makes TypeScript record its statements in `hitsFile`, from the byte `offset` on. Returns the new `code`, and
 * Istanbul's place for each of the `statements`.
 */
export function instrument(source, { path, hitsFile, offset }) {
  const instrumenter = createInstrumenter({ esModules: true, compact: false, parserPlugins: ["typescript"] });
  const counting = instrumenter.instrumentSync(source, path);
  const statements = Object.values(instrumenter.lastFileCoverage().statementMap);
  if (statements.length === 0) return { code: source, statements };

  const recorder = `./${relative(dirname(path), RECORDER).replaceAll("\\", "/")}`;
  const header = [
    `import { recordHit as __recordHit } from ${JSON.stringify(recorder)};`,
    `function __hit(statement) { __recordHit(${JSON.stringify(hitsFile)}, statement); }`,
  ];
  const code = counting
    .replace(COUNTER_TABLE, () => header.join("\n"))
    .replace(STATEMENT_COUNTER, (_, index) => `__hit(${offset + Number(index)})`)
    .replace(FUNCTION_OR_BRANCH_COUNTER, "0");
  if (/\bcov_\w+\(/.test(code))
    throw new Error("Istanbul's output has a new form; update scripts/coverage/instrument.js");
  return { code, statements };
}
