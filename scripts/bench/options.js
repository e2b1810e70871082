import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { CHECKOUT_PARTS } from "./checkout/rows.js";
import { PARTS } from "./measure.js";

const OPTIONS = {
  only: { type: "string" },
  runs: { type: "string", default: "3" },
  "no-peers": { type: "boolean" },
  sizes: { type: "string", default: "10,100,1000,10000" },
  chain: { type: "string", default: "40" },
  packages: { type: "string", default: "100" },
  project: { type: "string", multiple: true },
  edit: { type: "string", multiple: true },
  page: { type: "string", multiple: true },
  against: { type: "string" },
  help: { type: "boolean" },
};

export const USAGE = `Usage: npm run bench -- [options]

  --only PARTS             measure only these, as listed below
  --runs N                 keep the best of N runs (default: ${OPTIONS.runs.default})

On generated projects, whose parts are ${PARTS.join(",")}:

  --no-peers               leave out the other tools, which are installed on first use
  --sizes SIZES            numbers of examples (default: ${OPTIONS.sizes.default})
  --chain N                blocks in the short chain; the long one has ten times as many (default: ${OPTIONS.chain.default})
  --packages N             packages in the workspace (default: ${OPTIONS.packages.default})

Or on real checkouts, whose parts are ${CHECKOUT_PARTS.join(",")}:

  --project DIR[:PATH...]  a checkout, and what to test in it; repeatable. Its examples are run, and its cache is emptied
  --edit FILE              for changed and guard, edit one function in this file of the project before it, and then restore it
  --page FILE              for diagnose, editor and edits, the document of the project before it that is edited in memory
  --against CLI            the doctest.js of another build to compare with
  -- FLAGS                 go to doctest`;

/** A colon, unless it follows a drive's letter. */
const PATH_SEPARATOR = /(?<!^[A-Za-z]):/;

function positiveInteger(text, flag) {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`${flag}: "${text}" is not a positive whole number.`);
  return Number(text);
}

/** npm runs scripts from the repository's root, and keeps the caller's folder in INIT_CWD. */
function existing(flag, name, from = process.env.INIT_CWD ?? ".") {
  const path = resolve(from, name);
  if (!existsSync(path)) throw new Error(`${flag}: ${path} does not exist.`);
  return realpathSync(path);
}

function readCheckouts({ tokens, values, positionals }) {
  const against = values.against && existing("--against", values.against);
  const checkouts = [];
  for (const { name, value } of tokens) {
    if (name === "project") {
      const [folder, ...paths] = value.split(PATH_SEPARATOR);
      const directory = existing("--project", folder);
      for (const path of paths) existing("--project", path, directory);
      checkouts.push({ directory, paths, against, flags: positionals });
    } else if (name === "edit" || name === "page") {
      const checkout = checkouts.at(-1);
      if (!checkout) throw new Error(`--${name} must follow the --project that it is for.`);
      checkout[name] = existing(`--${name}`, value, checkout.directory);
    }
  }
  if (checkouts.length === 0 && against) throw new Error("--against needs a --project.");
  if (checkouts.length === 0 && positionals.length > 0) throw new Error(`Unexpected argument "${positionals[0]}".`);
  return checkouts;
}

export function readOptions() {
  const parsed = parseArgs({ options: OPTIONS, allowPositionals: true, tokens: true });
  const { values } = parsed;
  const checkouts = readCheckouts(parsed);
  const known = checkouts.length > 0 ? CHECKOUT_PARTS : PARTS;
  const parts = new Set(values.only?.split(",") ?? known);
  const unknown = [...parts].find((part) => !known.includes(part));
  if (unknown !== undefined) throw new Error(`--only: "${unknown}" is not one of ${known.join(", ")}.`);
  if (values["no-peers"]) parts.delete("peers");
  return {
    help: values.help,
    parts,
    checkouts,
    runs: positiveInteger(values.runs, "--runs"),
    sizes: values.sizes.split(",").map((size) => positiveInteger(size, "--sizes")),
    chain: positiveInteger(values.chain, "--chain"),
    packages: positiveInteger(values.packages, "--packages"),
  };
}
