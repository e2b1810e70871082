// A process takes a second or two to load the source, start the compilers and warm up. So when AVA is given no file,
// the files of each group below share one. Their tests then run one after another.
import { globSync } from "tinyglobby";
import { ROOT } from "../../scripts/coverage/paths.js";

/** The files of each group, under test/. Each group has a file of its name in test/groups. */
const GROUPS = {
  e2e: ["e2e/**", "!e2e/{browser-recipes,bundler,dom}.*"],
  core: ["core/**", "stages/**", "!stages/{service,lsp}/**", "runner/**"],
  editor: ["stages/lsp/**"],
  service: ["stages/service/**"],
  browser: ["e2e/{browser-recipes,bundler,dom}.*"],
  packed: ["packaging/packed*"],
};

/** These have a process each, which starts before the groups do. */
const SLOW = ["packaging/install.*", "adapters/**"];

/** These change the process that they run in, or do all their work in others. */
const ALONE = [
  "stages/runner/worker/**",
  "stages/core/discover/ignored-files.*",
  "stages/service/service/environment.*",
  "e2e/{features,full-disk,processes,watch}.*",
  "packaging/packed-managers.*",
];

const testsAmong = (patterns, ignore = []) =>
  globSync(patterns, { cwd: `${ROOT}/test`, ignore })
    .filter((path) => path.endsWith(".test.js"))
    .sort();

export const filesOf = (group) => testsAmong(GROUPS[group], ALONE);

/** What AVA must run so that each test runs once. The slow files come first, so that none is left to run by itself. */
export function groupedFiles() {
  const groups = Object.keys(GROUPS);
  const others = testsAmong(["**"], [...groups.flatMap(filesOf), ...SLOW]);
  return [...testsAmong(SLOW), ...groups.map((name) => `groups/${name}.js`), ...others].map((path) => `test/${path}`);
}
