// What is known of single frameworks and platforms. They tell what they lack in words alone, so this table is the one
// place that reads what was thrown. Each row has a test in test/stages/core/fragments/frameworks.test.js.
import { DECLARATION_FILE } from "../../base/files/probe-file.ts";
import { isJavaScript } from "../../model/language.ts";
import type { RunCause } from "../../model/run-cause.ts";
import { isNodeGlobal, lackOfGlobal } from "../bind/host-globals.ts";
import { lacking, lacksSource, LEFT_OUT, type Assessment, type Case } from "./assessment.ts";

type Thrown = RunCause & { kind: "error" };

interface KnownThrow {
  name: string;
  /** It is thrown in this installed package. */
  from?: RegExp;
  /** Matches the error's class and text, as in `TypeError: ...`. */
  says: RegExp;
  /** `found` is the first group of `says` that matched. */
  means: (found: string, context: Case) => Assessment | false;
}

const uses = ({ draft }: Case, ...paths: string[]): boolean => paths.some((path) => draft.paths.includes(path));
/** The compiler has not checked the names that JavaScript itself uses. */
const isNoSlip = (path: string, context: Case): boolean =>
  !isJavaScript(context.source.example.language) || !uses(context, path);

/** @internal Exported so that no row can lack its test. */
export const KNOWN_THROWS: readonly KnownThrow[] = [
  {
    name: "a hook of React's or Preact's outside a component",
    from: /^(?:react|react-dom|preact)$/,
    says: /Invalid hook call|^TypeError: Cannot read properties of (?:null|undefined)/,
    means: () => LEFT_OUT,
  },
  {
    name: "a composable outside Vue's `setup`",
    says: /\b(?:must|can only) be (?:called|used) (?:in|inside|within|at the top of)\b.*\bsetup\b|of null \(reading 'proxy'\)/i,
    means: () => LEFT_OUT,
  },
  {
    name: "Vue's `inject`, which only warns, and gives `undefined`",
    says: /^TypeError/,
    means: (_, { output }) => output.includes("[Vue warn]: inject() can only be used inside setup()") && LEFT_OUT,
  },
  {
    name: "Svelte's lifecycle outside a component",
    says: /lifecycle_outside_component|called outside component initialization/,
    means: () => LEFT_OUT,
  },
  {
    name: "Vue's compiler without TypeScript",
    says: /\[@vue\/compiler-sfc\] Failed to load TypeScript/,
    means: () => lacking("dependency", "typescript"),
  },
  {
    name: "a library that looks for Electron",
    says: /\benable nodeIntegration\b/i,
    means: () => lacking("runtime", "Electron"),
  },
  {
    name: "Vite's `import.meta.glob`",
    says: /^TypeError: .*\.meta\.glob is not a function/,
    means: () => lacking("asset", "import.meta.glob"),
  },
  {
    name: "a library that looks for another runtime's global",
    says: /\b[Nn]o `?([A-Z]\w+)`? (?:implementation|support)|\b([A-Z]\w+)`? is not (?:available|supported)/,
    means: (name) => lackOfGlobal(name)?.kind === "runtime" && lacking("runtime", name),
  },
  {
    name: "a method that this Node does not have yet",
    says: /^TypeError: ([A-Z]\w+\.\w+) is not a function/,
    means: (path, context) =>
      isNoSlip(path, context) && isNodeGlobal(path.replace(/\..*/, "")) && lacking("runtime", path),
  },
  {
    name: "a class that can be called, as its declarations say, only once Babel or Bublé has made a function of it",
    says: /^TypeError: Class constructor (\S+) cannot be invoked without 'new'/,
    means(_, { api: { subject, modules }, resolver }) {
      const entry = resolver.find(subject, ".", "import");
      const isUnbuilt =
        typeof entry === "string" && resolver.isBuildInput(entry) && DECLARATION_FILE.test(modules[0]?.file ?? "");
      const hint =
        "Its source calls a class as a function, so it runs only once it is built. Build it, or set `entry` to the built file.";
      return isUnbuilt && lacksSource(subject.name, hint);
    },
  },
  {
    name: "an element of a page that the example leaves to its reader",
    says: /^TypeError: Cannot (?:read|set) properties of null\b|is not of type '(?:Element|Node)'|Target container is not a DOM element/,
    means: (_, context) =>
      uses(context, "document.getElementById", "document.querySelector") &&
      !uses(context, "document.body", "document.write") &&
      lacking("page"),
  },
  {
    name: "a browser's method that a DOM package leaves out",
    says: /^TypeError: ((?:navigator|window|document|screen)(?:\??\.[\w$]+)+) is not a function/,
    means(call, context) {
      const path = call.replaceAll("?", "");
      return context.hasDom && isNoSlip(path, context) && lacking("browser", path);
    },
  },
  {
    name: "a device that a DOM package leaves out",
    says: /^TypeError: .* \(reading '(watchPosition|getCurrentPosition|getUserMedia|getDisplayMedia|enumerateDevices|requestDevice|readText|writeText)'\)/,
    means: (method, { hasDom }) => hasDom && lacking("browser", method),
  },
  {
    name: "a library that looks for a browser's API",
    says: /^\w*Error: (?:Not supported|.* not supported (?:in|by) (?:this|your|the current) browser)\.?$/i,
    means: (_, { hasDom }) => hasDom && lacking("browser"),
  },
  {
    name: "a script that a DOM package does not load",
    says: /^: Event \{[^]*\btarget\)?\]?: (?:<ref \*\d+> )?HTMLScriptElement/,
    means: (_, { hasDom }) => hasDom && lacking("browser", "<script>"),
  },
];

export function knownThrow({ name, text, dependency = "" }: Thrown, context: Case): Assessment | undefined {
  for (const { from, says, means } of KNOWN_THROWS) {
    const match = (from?.test(dependency) ?? true) ? says.exec(`${name}: ${text}`) : null;
    const assessment = match && means(match.slice(1).find(Boolean) ?? "", context);
    if (assessment) return assessment;
  }
  return undefined;
}
