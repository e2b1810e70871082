import { join } from "node:path";
import test from "ava";
import { MANIFEST, REPOSITORY } from "../../../support/project.js";
import { ACCEPT, accepted, page, source, standings } from "./_harness.js";

const QUEUE = "export class Queue { flush(): void {} }\n";
const TYPESCRIPT = { "node_modules/typescript": { link: join(REPOSITORY, "node_modules/typescript-5") } };

test.serial("a signature is held to its export, and may follow it into a namespace", async (t) => {
  const shown =
    page("function join(a: number): number { ... }") +
    `# Sum.join\n${page("function join(a: number): number", "function join<T> => T\nfunction join<U> => U")}`;
  const p = await accepted(t, { ...source("export const join = (a: number) => a;\n"), "a.md": shown });
  p.write(source("export class Sum { static join = (a: number) => a; }\n"));
  t.deepEqual(await standings(p), ["worse", "known", "known"]);
});

test.serial("a member that its type lacks is not taken for another type's", async (t) => {
  const p = await accepted(t, { ...source(QUEUE), "a.md": page("// This fails\n[1].flush();") });
  p.write(source("export class Queue {}\n"));
  t.deepEqual(await standings(p), ["known"]);
});

const STACK = "export class Stack { flush(): void {} }\n";
const HIDDEN = "export const make = () => ({ flush() {} });\n";
const WATCHED = {
  "the method becomes a parameter": [QUEUE, "export class Queue {}\nexport const end = (flush: 1) => flush;", "worse"],
  "one of two types loses it": [QUEUE + STACK, `export class Queue {}\n${STACK}`, "worse"],
  "a type with no name loses it to an option": [
    HIDDEN,
    "export const make = (_: { flush: boolean }) => ({});",
    "worse",
  ],
  "it becomes private": [QUEUE, QUEUE.replace("flush", "private flush"), "worse"],
  "it becomes static": [QUEUE, QUEUE.replace("flush", "static flush"), "worse"],
  "it moves to a base class": [QUEUE + STACK, `${STACK}export class Queue extends Stack {}`, "known"],
  "its type is exported by an alias": [QUEUE, `${STACK}export { Stack as Queue };`, "known"],
  "its type is renamed": [QUEUE, STACK, "known"],
  "a function of that name goes": ["export function flush(): void {}", "export const unrelated = 1;", "known"],
};

for (const [name, [before, after, standing]] of Object.entries(WATCHED)) {
  for (const compiler of ["native", "project"]) {
    test.serial(`a call on a placeholder is ${standing} if ${name} (${compiler})`, async (t) => {
      const others = page(
        'import { sink } from "other";\nsink().on((file) => file.flush());',
        "({ flush() {} }).flush(); other();",
      );
      const manifest = { ...MANIFEST, devDependencies: { other: "1" } };
      const files = {
        "package.json": manifest,
        ...source(before),
        "a.md": page("jobs.flush();", 'import { mine } from "my-app";\nmine().flush();') + others,
        ...TYPESCRIPT,
      };
      const p = await accepted(t, files, { ...ACCEPT, compiler });
      p.write(source(after));
      t.deepEqual(await standings(p, { compiler }), [standing, standing, "known", "known"]);
    });
  }
}
