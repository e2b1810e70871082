// The recipes of docs/browser.md, each on a small library with the real packages; and the rest of the `vite` setting.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { browserProject, diagnoses, pageOf } from "../support/browser.js";
import { ENV, REPOSITORY } from "../support/project.js";

const PAGE = readFileSync(join(REPOSITORY, "docs/browser.md"), "utf8");
const BLOCKS = new Map(
  Array.from(PAGE.matchAll(/^(`+)\w+ title="(.*)"\n([^]*?)^\1$/gm), ([, , title, text]) => [title, text]),
);

const VUE_COUNTER = `<script setup lang="ts">
import { ref } from "vue";
const count = ref<number>(0);
</script>
<template><button :class="$style.big" @click="count++">{{ count }}</button></template>
<style scoped>button { color: red }</style>
<style module>.big { margin: 0 }</style>`;

const VUE = {
  packages: ["vite", "@vitejs/plugin-vue", "vue", "happy-dom"],
  files: {
    "vite.config.js": 'import vue from "@vitejs/plugin-vue";\nexport default { plugins: [vue()] };',
    "src/index.ts": 'export { default as Counter } from "./Counter.vue";',
    "src/Counter.vue": VUE_COUNTER,
  },
};

const LIBRARIES = {
  React: {
    packages: ["react", "react-dom", "@types/react", "@types/react-dom", "happy-dom"],
    options: { jsx: "react-jsx" },
    files: {
      "src/index.ts": 'export { Counter } from "./counter.tsx";',
      "src/look.css": "button { color: red }",
      "src/counter.tsx": `import { useState } from "react";
import "./look.css";
export function Counter() {
  const [count, setCount] = useState(0);
  return <button onClick={() => setCount(count + 1)}>{count}</button>;
}`,
    },
  },
  Constants: { files: { "polyfills.ts": "export {};" } },
  Vue: VUE,
  Solid: {
    packages: ["vite", "vite-plugin-solid", "solid-js", "jsdom"],
    options: { jsx: "preserve", jsxImportSource: "solid-js" },
    files: {
      "vite.config.js": 'import solid from "vite-plugin-solid";\nexport default { plugins: [solid()] };',
      "src/index.ts": 'export { Counter } from "./counter.tsx";',
      "src/counter.tsx": `import { createSignal } from "solid-js";
export function Counter(props: { start: number }) {
  const [count, setCount] = createSignal(props.start);
  return <button onClick={() => setCount(count() + 1)}>{count()}</button>;
}`,
    },
  },
};

test("each recipe has a library here", (t) => {
  const titles = Object.keys(LIBRARIES).flatMap((name) => [`${name}: settings`, `${name}: README.md`]);
  t.deepEqual([...BLOCKS.keys()], titles);
});

for (const [name, library] of Object.entries(LIBRARIES)) {
  test.serial(`the recipe for ${name} passes`, async (t) => {
    const settings = JSON.parse(BLOCKS.get(`${name}: settings`));
    const files = { ...library.files, "README.md": BLOCKS.get(`${name}: README.md`) };
    const { examples, statements } = await browserProject(t, { ...library, settings, files }).report();
    t.like(examples, [{ status: "passed", problems: [] }]);
    t.deepEqual(statements.unchecked, []);
  });
}

test.serial("without a DOM, Vite compiles a component for a server", async (t) => {
  const page = pageOf(`import { createSSRApp } from "vue";
import { renderToString } from "vue/server-renderer";
assert.match(await renderToString(createSSRApp(Counter)), /^<button class="_big_\\w+" data-v-\\w+>0<\\/button>$/);`);
  const library = browserProject(t, { ...VUE, settings: { vite: true }, files: { ...VUE.files, "README.md": page } });
  t.deepEqual(await diagnoses(library), ["passed"]);
});

test.serial("Vite's aliases, constants and plugins apply, and a throw keeps its place", async (t) => {
  const files = {
    ".env": "VITE_SHADE=dark",
    "vite.config.js": `console.log("this must not spoil the JSON report");
const answer = { name: "answer", resolveId: (id) => (id === "virtual:answer" ? "\\0answer" : null), load: (id) => (id === "\\0answer" ? "export default 42" : null) };
export default { plugins: [answer], define: { __A__: '"config"', __B__: '"config"' }, resolve: { alias: { "~": import.meta.dirname + "/src" } } };`,
    "src/index.ts": `import answer from "virtual:answer";
import note from "~/note.txt?raw";
export { fail } from "~/parts/fail";
export const all = [answer, note, __A__, __B__, import.meta.env.VITE_SHADE, Object.keys(import.meta.glob("./parts/*"))];`,
    "src/note.txt": "hi",
    "src/parts/fail.ts":
      'interface Gone {\n  lines: 3;\n}\nexport function fail(): void {\n  throw new Error("no");\n}',
    "README.md": pageOf(
      ['all; // => [42, "hi", "config", "setting", "dark", ["./parts/fail.ts"]]', "js"],
      ['all; // => [42, "hi", "config", "setting", "dark", ["./parts/fail.ts"]]', "js dom"],
      ['import { fail } from "flat-shapes";\nfail();', "js"],
    ),
  };
  const settings = { vite: true, define: { __B__: "setting" } };
  const { examples } = await browserProject(t, { packages: ["vite", "happy-dom"], settings, files }).report([], {
    built: true,
  });
  const thrown = { message: "Error: no", stack: [{ file: "src/parts/fail.ts", line: 5 }] };
  t.like(examples, [{ problems: [] }, { problems: [] }, { problems: [thrown] }]);
});

test.serial("a config that Vite cannot load gets a clear error", async (t) => {
  const files = { "vite.config.js": 'throw new Error("broken config");', "README.md": pageOf("double(1);") };
  const { code, stderr } = await browserProject(t, { packages: ["vite"], settings: { vite: true }, files }).run([], {
    built: true,
  });
  t.is(code, 2);
  t.regex(stderr, /Vite could not start in .*: broken config/);
});

test.serial("a dependency imports itself under Vite's conditions, and its runes are compiled", async (t) => {
  const files = {
    "vite.config.js": `const runes = { name: "runes", transform: (code, id) => (id.endsWith(".svelte.js") ? code.replace("$state", "") : null) };
const resolve = { conditions: ["svelte"] };
export default { plugins: [runes], resolve, ssr: { resolve, noExternal: ["runic"] } };`,
    "node_modules/runic/package.json": { name: "runic", type: "module", exports: { svelte: "./index.js" } },
    "node_modules/runic/index.js": 'export const start = 1;\nexport * from "./count.svelte.js";',
    "node_modules/runic/count.svelte.js": 'import { start } from "runic";\nexport const count = () => $state(start);',
    "README.md": pageOf(['import { count } from "runic";\ncount(); // => 1', "js"]),
  };
  t.deepEqual(await diagnoses(browserProject(t, { packages: ["vite"], settings: { vite: true }, files })), ["passed"]);
});

test.serial("under Vite, code runs as it does for Vite's own server", async (t) => {
  const files = {
    "vite.config.js": `const late = { name: "late", enforce: "post", transform: { order: "post", handler: (code) => code.replace("__TAG__", "late") } };
export default { plugins: [late], define: { global: "window", __WIDTH__: "window.innerWidth", __NEXT__: "__ONE__ + 1", __ONE__: 1 } };`,
    "src/index.ts": `export { hold } from "./hold";
export const all = ["__TAG__", process.env.NODE_ENV];`,
    "src/hold.ts": `export function hold(): string[] {
  const log: string[] = [];
  { using _held = { [Symbol.dispose]: () => log.push("freed") }; }
  return log;
}`,
    "README.md": pageOf(
      ...["js", "js dom"].map((info) => ['[...all, ...hold()]; // => ["late", "development", "freed"]', info]),
      ['[process.env.NODE_ENV, __NEXT__, global === globalThis]; // => ["development", 2, true]', "js"],
      ["__WIDTH__; // => 1024", "js dom"],
      ["assert.throws(() => __WIDTH__, /window is not defined/);", "js"],
    ),
  };
  const library = browserProject(t, { packages: ["vite", "happy-dom"], settings: { vite: true }, files });
  const { examples } = await library.report([], { env: { ...ENV, NODE_ENV: "" } });
  t.like(examples, Array(5).fill({ problems: [] }));
});
