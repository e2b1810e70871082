// The project that the editors are tried on, unless a scenario names another.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const FILES = {
  ".gitignore": "node_modules\n",
  "package.json": JSON.stringify({ name: "purse", version: "1.0.0", type: "module", exports: "./src/index.ts" }),
  "src/index.ts": `export interface Money {
  cents: number;
  currency: "EUR" | "USD";
}

/**
 * Makes a sum of money from whole cents.
 *
 * @example
 * \`\`\`ts
 * const price = amount(1999, "EUR");
 * price.cents; // => 1999
 * \`\`\`
 */
export function amount(cents: number, currency: Money["currency"]): Money {
  return { cents, currency };
}

/**
 * Writes a sum with two decimals.
 *
 * @example
 * format(amount(5, "USD")); // => "0.05 USD"
 */
export function format({ cents, currency }: Money): string {
  return \`\${(cents / 100).toFixed(2)} \${currency}\`;
}
`,
  "README.md": '# purse\n\nMoney is counted in cents.\n\n```ts\nconst price = amount(1999, "EUR");\n```\n',
};

/**
 * Gives a scenario. Its `folder` is a clean git checkout that has installed tskeptic, and the trials edit it. An example
 * is written at the end of `page`: `name` is completed, and `call` follows it with a wrong stated result. `slip` is a
 * statement that a quick fix turns into `mended`. Then `renamed` becomes `newName`, at `declaration` in `source`.
 */
export function layOutSample(scratch, repository) {
  const folder = join(scratch, "purse");
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8" }).trim();
  const tarball = run(repository, "npm", "pack", "--silent", "--pack-destination", scratch).split("\n").at(-1);
  run(folder, "npm", "install", "--save-dev", "--prefer-offline", "--no-audit", join(scratch, tarball));
  run(folder, "git", "init", "--quiet");
  run(folder, "git", "add", "--all");
  run(folder, "git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid", "commit", "--message", "Start");
  return {
    folder,
    page: "README.md",
    name: "format",
    call: '(price); // => "19.90 EUR"',
    slip: 'amuont(5, "USD");',
    mended: 'amount(5, "USD");',
    source: "src/index.ts",
    declaration: "function amount",
    renamed: "amount",
    newName: "money",
  };
}
