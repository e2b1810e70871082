// What may import what. `npm run lint:imports` checks it. Type-only and dynamic imports count.

/**
 * Every folder of the source, under its parent, lowest layer first. A folder may import only from the siblings before
 * it. Siblings in an inner list share a layer, and may not import each other.
 */
const LAYERS = {
  packages: [["code", "resolve"], ["core", "runner"], "service", "lsp", ["cli", "vscode"]],

  "packages/code/src": [],
  "packages/resolve/src": [],

  "packages/core/src": [
    "base",
    "model",
    "project",
    "syntax",
    "compiler",
    "stated",
    "outline",
    "extract",
    "discover",
    "parsers",
    "assemble",
    "semantics",
    "check",
    "docs-index",
    "fragments",
  ],
  "packages/core/src/compiler": ["assist"],
  "packages/core/src/base": ["text", "files", "cache"],
  "packages/core/src/project": ["workspace", "tsconfig", "resolve", "pack"],
  "packages/core/src/extract": ["markdown", "sites", "comments", "includes", "kinds"],
  "packages/core/src/fragments": ["repair", "bind", ["signatures", "assess"]],
  "packages/core/src/stated": ["probe", "forms"],

  "packages/runner/src": ["protocol", ["parent", "worker", "program", "reaper"]],
  "packages/runner/src/parent": ["base", "resolve", "transform", "graph", "program", "pool"],
  "packages/runner/src/worker": [
    "base",
    "ipc",
    "job",
    "network",
    "realm",
    "loader",
    "isolation",
    "dom",
    "setups",
    "modes",
  ],

  "packages/service/src": [
    "model",
    "options",
    "project",
    "judge",
    "bundler",
    "session",
    "edits",
    ["fixes", "lints"],
    "execute",
    "results",
    "baseline",
    "update",
    "coverage",
    "conclude",
    "impact",
    "against",
    "run",
    "mend",
    "service",
    "editor",
  ],
  "packages/service/src/fixes": ["renames", "kinds"],

  "packages/lsp/src": [],
  "packages/vscode/src": [],

  "packages/cli/src": ["report", "terminal", "watch", "adapters", "command"],
  "packages/cli/src/report": ["text", "sections", "reporters"],
};

const anyOf = (names) => `(?:${names.join("|")})`;

/** One rule for each folder in `parent` that has a sibling which it may not import. */
function layerRules(parent, layers) {
  return layers.flatMap((layer, index) =>
    [layer].flat().flatMap((folder) => {
      const notBelow = layers.slice(index).flat();
      const refused = notBelow.filter((sibling) => sibling !== folder);
      if (refused.length === 0) return [];
      return {
        name: `layer-order:${parent}/${folder}`,
        comment: `${folder} may not import ${refused.join(", ")}. Move the shared code to a lower layer, or pass it in. The order is LAYERS in .dependency-cruiser.js.`,
        from: { path: `^${parent}/${folder}/` },
        to: { path: `^${parent}/${anyOf(refused)}/` },
      };
    }),
  );
}

const listedFolders = Object.entries(LAYERS).flatMap(([parent, layers]) => [
  parent,
  ...layers.flat().map((folder) => `${parent}/${folder}`),
]);
const IN_UNLISTED_FOLDER = { path: "^packages/", pathNot: `^${anyOf(listedFolders)}/[^/]+$` };
const UNLISTED_FOLDER = {
  name: "unlisted-folder",
  comment:
    "Add this folder to LAYERS in .dependency-cruiser.js, under its parent and after the siblings that it imports.",
};

const RULES = [
  {
    name: "cycle",
    comment: "These files import each other. Move what they share to a file of its own.",
    from: {},
    to: { circular: true },
  },
  ...Object.entries(LAYERS).flatMap(([parent, layers]) => layerRules(parent, layers)),
  { ...UNLISTED_FOLDER, from: IN_UNLISTED_FOLDER, to: {} },
  { ...UNLISTED_FOLDER, from: {}, to: IN_UNLISTED_FOLDER },
  {
    name: "pure-judge",
    comment: "Judging is a pure function. Have its caller read the file or run the code, and pass in the result.",
    from: { path: "^packages/service/src/judge/" },
    to: { path: ["^(?:node:)?(?:fs|fs/promises|child_process)$", "^packages/service/src/(?:session|execute)/"] },
  },
  {
    name: "unresolved",
    comment: "This import leads nowhere, so the other rules cannot check it.",
    from: {},
    to: { couldNotResolve: true },
  },
];

/** @type {import("dependency-cruiser").IConfiguration} */
export default {
  forbidden: RULES.map((rule) => ({ ...rule, severity: "error" })),
  options: {
    doNotFollow: { path: "node_modules" },
    exclude: { path: "^packages/[^/]+/node_modules/" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "default", "types"],
      mainFields: ["module", "main", "types"],
    },
  },
};
