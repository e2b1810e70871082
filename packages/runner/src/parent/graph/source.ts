import { readFileSync } from "node:fs";
import { dirname, extname } from "node:path";
import type { SuppliedModule, Thrown } from "../../protocol/job.ts";
import { failure } from "../../protocol/messages.ts";
import { isParseFailure } from "../base/errors.ts";
import type { FileSystemCache } from "../resolve/file-system.ts";
import { LoadError } from "../resolve/load-error.ts";
import { compileModule, type FormatRule } from "../transform/compile.ts";
import type { CompiledModule } from "../transform/compiled.ts";
import { positionAt } from "../transform/positions.ts";
import { compileSupplied } from "../transform/prepared.ts";
import { NODE_IMPORTS_WASM, wasmModuleCode } from "../transform/wasm.ts";

type Content =
  | CompiledModule
  | { format: "json"; text: string }
  | { format: "builtin" | "addon" }
  /** It cannot be read or parsed. */
  | { format: "broken"; failure: Thrown };

/** A module's content, compiled. It does not refer to other files, so it stays valid when they change. */
export type ModuleSource = Content & {
  /** Set if the content came from the job or its host, and not from disk. */
  supplied?: SuppliedModule;
  /** The stamp of its file when that was read. */
  stamp?: string;
  /** Its code is ours, and stands for a WebAssembly binary. */
  isWasm?: boolean;
};

/** An error from compiling becomes a broken module, so that it fails only the jobs that load the module. */
function compileOrBroken(path: string, code: string, compile: () => CompiledModule): Content {
  try {
    return compile();
  } catch (error) {
    const { name, message, pos = 0 } = error as SyntaxError & { pos?: number };
    const withoutPosition = message.replace(/ \(\d+:\d+\)$/, "");
    const frame = { file: path, ...positionAt(code, pos) };
    return { format: "broken", failure: { ...failure(name, undefined, withoutPosition, [frame]), unparsed: path } };
  }
}

/** The value of some JSON, or `undefined` if it is not valid. */
export function parseJsonText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!isParseFailure(error)) throw error;
    return undefined;
  }
}

export function suppliedSource(path: string, supplied: SuppliedModule): ModuleSource & { supplied: SuppliedModule } {
  const { code } = supplied;
  // A host may supply JavaScript for a `.json` path.
  const isJson = path.endsWith(".json") && parseJsonText(code) !== undefined;
  if (isJson) return { format: "json", text: code, supplied };
  return { ...compileOrBroken(path, code, () => compileSupplied(supplied)), supplied };
}

/** Whether a file is one that this Node imports as WebAssembly. */
export const isWasmFile = (path: string): boolean => NODE_IMPORTS_WASM && path.endsWith(".wasm");

function wasmSource(bytes: Buffer): ModuleSource {
  return { ...compileModule(wasmModuleCode(bytes), "module"), isWasm: true };
}

function dataUrlSource(url: string): ModuleSource {
  const [, type = "", base64, body = ""] = /^data:([^;,]*)[^,]*?(;base64)?,([^]*)$/.exec(url) ?? [];
  const bytes = base64 ? Buffer.from(body, "base64") : Buffer.from(decodeURIComponent(body));
  if (type === "application/wasm" && NODE_IMPORTS_WASM) return wasmSource(bytes);
  const text = bytes.toString();
  if (type === "application/json") return { format: "json", text };
  const isJavaScript = /^(?:text|application)\/javascript$/.test(type);
  if (isJavaScript) return compileOrBroken(url, text, () => compileModule(text, "module"));
  throw new LoadError("ERR_UNKNOWN_MODULE_FORMAT", `Unknown module format: ${type} for URL ${url}`, "RangeError");
}

function formatRuleOf(path: string, files: FileSystemCache): FormatRule {
  const extension = extname(path);
  if (extension === ".mjs") return "module";
  if (extension !== ".js" && extension !== "") return "commonjs";
  const type = files.packageScope(dirname(path))?.type;
  return type === "module" || type === "commonjs" ? type : "detect";
}

/** Reads a file or a `data:` URL as Node would. */
export function readModuleSource(path: string, files: FileSystemCache): ModuleSource {
  if (path.startsWith("data:")) return dataUrlSource(path);
  if (path.endsWith(".node")) return { format: "addon" };
  const stamp = files.stamp(path);
  if (isWasmFile(path)) return { ...wasmSource(readFileSync(path)), stamp };
  const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  if (path.endsWith(".json")) return { format: "json", text, stamp };
  const rule = formatRuleOf(path, files);
  return { ...compileOrBroken(path, text, () => compileModule(text, rule)), stamp };
}
