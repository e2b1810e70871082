// Runs the project's own Vite, with its config. It has a thread, since plugins print and change `process.env`.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { serve, splitQuery, type Emitted } from "@tskeptic/core";
import type { Plugin, ViteDevServer } from "vite";

export interface ViteOptions {
  root: string;
  /** The `define` setting, as expressions. */
  define: Record<string, string>;
}

let started: ViteDevServer | undefined;
/** What the project's plugins have made of the module that is being transformed, by `keyOf`. */
const outputs = new Map<string, Emitted>();

const keyOf = (id: string, ssr: boolean | undefined): string => `${ssr ? "ssr" : "client"} ${id}`;

/** Takes a module's code after every plugin of the project's. */
const takeOutput: Plugin = {
  name: "tskeptic:take-output",
  enforce: "post",
  transform: {
    order: "post",
    // Vite 5 may give no options.
    handler(code: string, id: string, options?: { ssr?: boolean }) {
      outputs.set(keyOf(id, options?.ssr), { code, mappings: this.getCombinedSourcemap().mappings });
    },
  },
};

/** Turns off what Vite does for a browser that talks to its server. */
const withoutBrowser: Plugin = {
  name: "tskeptic:without-browser",
  configResolved(config) {
    // Plugins add to this list, and any entry has Vite bundle dependencies.
    const environments = Object.values((config as Partial<typeof config>).environments ?? {});
    for (const { optimizeDeps } of [config, ...environments]) {
      Object.assign(optimizeDeps, { noDiscovery: true, include: [] });
    }
    // This one turns each import into a URL.
    delete config.plugins.find(({ name }) => name === "vite:import-analysis")?.transform;
  },
};

/** Vite's server lowers no syntax, since a browser is up to date. As in Vitest, the config's own target comes first. */
function targetThisNode(usesOxc: boolean): Plugin {
  const withTarget = <T extends object>(options: T | false | undefined): T | false =>
    options === false ? false : ({ target: `node${process.versions.node}`, ...options } as T);
  return {
    name: "tskeptic:target",
    enforce: "post",
    config(config) {
      const settings: { oxc?: object | false; esbuild?: object | false } = config;
      if (!usesOxc) settings.esbuild = withTarget(settings.esbuild);
      // Vite converts the options for esbuild only if there are none for Oxc.
      else if (!settings.esbuild || settings.oxc) settings.oxc = withTarget(settings.oxc);
    },
  };
}

function server(): ViteDevServer {
  if (!started) throw new Error("Vite was asked a question before it had started.");
  return started;
}

async function importVite(root: string): Promise<typeof import("vite")> {
  const entry = createRequire(`${root}/`)
    .resolve("vite/package.json")
    .replace(/package\.json$/, "dist/node/index.js");
  return (await import(pathToFileURL(entry).href)) as typeof import("vite");
}

const service = {
  /** Returns the build-time constants of the config and its `.env` files, as expressions. */
  async start({ root, define }: ViteOptions): Promise<Record<string, string>> {
    // A thread cannot change its directory, and plugins look for their own files from there.
    process.cwd = () => root;
    // Standard output may be a report that a program reads.
    process.stdout.write = process.stderr.write.bind(process.stderr);
    const vite = await importVite(root);
    started = await vite.createServer({
      root,
      define,
      appType: "custom",
      logLevel: "error",
      server: { middlewareMode: true, hmr: false, ws: false, watch: null, preTransformRequests: false },
      plugins: [withoutBrowser, targetThisNode("rolldownVersion" in vite), takeOutput],
    });
    await started.pluginContainer.buildStart({});
    const { env, define: constants = {} } = started.config;
    // Vite has set it in this thread, as it would for the server's modules.
    const expressions: Record<string, string> = { "process.env.NODE_ENV": JSON.stringify(process.env.NODE_ENV) };
    for (const [name, value] of Object.entries(env)) expressions[`import.meta.env.${name}`] = JSON.stringify(value);
    for (const [name, value] of Object.entries(constants)) {
      expressions[name] = typeof value === "string" ? value : JSON.stringify(value);
    }
    return expressions;
  },

  /** Gives Vite's id for each specifier that it resolves. */
  async resolve(specifiers: string[], importer: string, ssr: boolean): Promise<[specifier: string, id: string][]> {
    const { pluginContainer } = server();
    // Some of these only look like specifiers. A real one that fails is left to Node's rules, which report it.
    const results = await Promise.allSettled(
      specifiers.map((item) => pluginContainer.resolveId(item, importer, { ssr })),
    );
    return specifiers.flatMap((specifier, index) => {
      const result = results[index];
      const resolved = result?.status === "fulfilled" ? result.value : null;
      return resolved && !resolved.external ? [[specifier, resolved.id]] : [];
    });
  },

  /** Loads and transforms a module. `text` is given for one that is on no disk. */
  async transform(id: string, ssr: boolean, text?: string): Promise<Emitted> {
    const { pluginContainer, moduleGraph } = server();
    // Vite's own plugins expect each module to be in its graph.
    await moduleGraph.ensureEntryFromUrl(id, ssr);
    const loaded = text ?? (await pluginContainer.load(id, { ssr })) ?? (await readFile(splitQuery(id).path, "utf8"));
    await pluginContainer.transform(typeof loaded === "string" ? loaded : loaded.code, id, { ssr });
    const output = outputs.get(keyOf(id, ssr));
    if (!output) throw new Error(`Vite gave no code for ${id}.`);
    return output;
  },

  async stop(): Promise<void> {
    await started?.close();
  },
};

export type ViteService = typeof service;

serve(service);
