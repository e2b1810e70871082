import { MANIFEST } from "../../../support/project.js";
import { repository, section } from "../../../support/repository.js";

export const LIBRARY = {
  "package.json": { ...MANIFEST, sideEffects: false },
  "src/index.ts": 'export * from "./one.ts";\nexport { two } from "./two.ts";\nexport { user } from "./user.ts";',
  "src/one.ts": "export const one = () => 1;",
  "src/two.ts": "export function two() { return 2; }",
  "src/user.ts": 'import { one } from "./one.ts";\nexport const user = () => one();',
  "README.md": [
    section("injected", "one(); // => 1"),
    section("imported", 'import { two } from "flat-shapes";\ntwo(); // => 2'),
    section("indirect", "user(); // => 1"),
    section("plain", "Math.abs(1); // => 1"),
  ].join(""),
};
export const ALL = ["injected", "imported", "indirect", "plain"];
export const EDIT_ONE = { "src/one.ts": "export const one = () => 11;" };
export const EDIT_TWO = { "src/two.ts": "export function two() { return 22; }" };
export const library = (t, files) => repository(t, { ...LIBRARY, ...files });
