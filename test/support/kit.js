// A workspace with a core and two adapters, whose docs stand outside them.

/** A member whose `kind` export is its own name. */
export function member(name, manifest = {}, source = "") {
  return {
    [`packages/${name}/package.json`]: {
      name: `@kit/${name}`,
      version: "1.0.0",
      type: "module",
      exports: "./src/index.ts",
      ...manifest,
    },
    [`packages/${name}/src/index.ts`]: `export const kind = "${name}";\n${source}`,
  };
}

export const ON_CORE = { dependencies: { "@kit/store": "*" } };

export const KIT = {
  "package.json": { name: "root", private: true, type: "module", workspaces: ["packages/*", "website"] },
  "tsconfig.json": null,
  "src/index.ts": null,
  ...member("store"),
  ...member("react-store", ON_CORE),
  ...member("vue-store", ON_CORE),
};
