// The contract that every compiler keeps. In fixtures/verdicts, each example's heading gives its verdict:
// "What it shows → passed", or "→ kind [code] [at text]", with ";" between several problems.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { project, REPOSITORY } from "../support/project.js";

const FIXTURES = join(REPOSITORY, "test/fixtures/verdicts");
const documents = Object.fromEntries(
  readdirSync(FIXTURES).map((name) => [name, readFileSync(join(FIXTURES, name), "utf8")]),
);
const headings = Object.values(documents)
  .join("\n")
  .match(/^## .* → /gm).length;

const COMPILERS = [
  { installed: undefined, name: "native", version: /^7\./ },
  { installed: "typescript-5", name: "project", version: /^5\./ },
  { installed: "typescript", name: "project", version: /^6\./ },
  { installed: "typescript-native", name: "project", version: /^7\./ },
];

function describe({ status, problems }, expected) {
  if (status !== "failed") return status;
  const texts = expected.split("; ").map((part) => part.split(" at ")[1]);
  const described = problems.map(({ kind, code, file, line, column }, index) => {
    const there =
      texts[index] && documents[file].split("\n")[line - 1].slice(column - 1, column - 1 + texts[index].length);
    return [kind, code, there !== undefined && `at ${there}`].filter(Boolean).join(" ");
  });
  return described.join("; ");
}

for (const { installed, name, version } of COMPILERS) {
  test.serial(
    `each example gets the verdict in its heading under ${installed ?? "the bundled compiler"}`,
    async (t) => {
      const link = installed && { "node_modules/typescript": { link: join(REPOSITORY, "node_modules", installed) } };
      const { examples, compilers } = await project(t, { ...documents, ...link }).report(["--compiler", name]);
      t.is(compilers[0].name, name);
      t.regex(compilers[0].version, version);
      t.is(examples.length, headings);
      const wrong = examples.flatMap((example) => {
        const [, expected] = / → (.*) \(line \d+\)$/.exec(example.name);
        const actual = describe(example, expected);
        return actual === expected ? [] : `${example.name}, but got ${actual}: ${example.problems[0]?.message}`;
      });
      t.deepEqual(wrong, []);
    },
  );
}
