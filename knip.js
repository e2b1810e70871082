// `npm run lint:unused` runs knip twice. With `--production` it sees only the patterns that end in "!", so what only
// tests use is reported as unused.

/** Files that are started by their path, in a process, thread or context of their own. */
const STARTED_BY_PATH = "src/**/*.{entry,thread}.{ts,cts}!";
const SOURCE = ["src/**/*.{ts,cts}!"];

/** The tests link these into the libraries that they lay out. */
const BROWSER_PACKAGES = [
  ...["happy-dom", "jsdom", "react", "react-dom", "@types/react", "@types/react-dom", "preact"],
  ...["vue", "@vitejs/plugin-vue", "solid-js", "vite-plugin-solid"],
];

/** @type {import("knip").KnipConfig} */
export default {
  // These plugins would take source files with names like test-package.ts for tests. The tests are listed below.
  ava: false,
  vitest: false,
  // The published exports of core and the service need no user in this repository.
  ignoreIssues: {
    "packages/{core,service}/src/index.ts": ["exports", "types"],
    "packages/service/src/model/report.ts": ["types"],
  },
  workspaces: {
    ".": {
      entry: [
        "scripts/*/run.js",
        "test/**/*.test.js",
        "test/support/set-up.js",
        "ava.config.js",
        "test/groups/*.js",
        // Their exports are read in a loop over namespaces, which knip cannot follow.
        "test/runner/programs/*.js",
      ],
      project: ["scripts/**/*.js", "test/**/*.js"],
      // The tests of a full disk are skipped where the first is missing, and CI starts no editor.
      ignoreBinaries: ["unshare", "code-server", "nvim"],
      // The build and the tests use these by their paths in node_modules.
      ignoreDependencies: [
        "@arethetypeswrong/cli",
        "@microsoft/jest-sarif",
        "node-types",
        "pnpm",
        "publint",
        "tsx",
        "typescript-5",
        "vitest",
        ...BROWSER_PACKAGES,
      ],
    },
    // Exports of entries are checked too, so that internal.ts holds only what other packages use.
    "packages/core": { entry: ["src/index.ts!", STARTED_BY_PATH], project: SOURCE, includeEntryExports: true },
    "packages/{code,resolve}": { entry: ["src/index.ts!"], project: SOURCE, includeEntryExports: true },
    "packages/runner": { entry: ["src/index.ts!", STARTED_BY_PATH], project: SOURCE },
    "packages/service": { entry: ["src/index.ts!", STARTED_BY_PATH], project: SOURCE, includeEntryExports: true },
    "packages/lsp": { entry: ["src/{server,protocol}.ts!"], project: SOURCE },
    "packages/vscode": { entry: ["src/extension.ts!"], project: SOURCE, ignoreDependencies: ["vscode"] },
    "packages/cli": {
      entry: ["src/{index,doctest}.ts!", "src/adapters/{ava,node-test,vitest,remark}.ts!"],
      project: SOURCE,
    },
  },
};
