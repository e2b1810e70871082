import { readFileSync } from "node:fs";
import { dirname, extname } from "node:path";
import type { SuppliedModule, Thrown } from "../../protocol/job.ts";
import { failure } from "../../protocol/messages.ts";
import type { Disk } from "../resolve/disk.ts";
import { Refusal } from "../resolve/refusal.ts";
import { compile, type Goal } from "../transform/compile.ts";
import type { Compiled } from "../transform/compiled.ts";
import { positionAt } from "../transform/edits.ts";
import { compileSupplied } from "../transform/prepared.ts";

/** A module's content, compiled. It says nothing of other files, so it outlives changes to them. */
export type Source = (
  Compiled | { format: "json"; text: string } | { format: "builtin" | "addon" } | { format: "broken"; failure: Thrown }
) & {
  supplied?: SuppliedModule;
  /** How its file stood when it was read. */
  stamp?: string;
};

function compiled(path: string, code: string, goal: Goal | SuppliedModule): Source {
  try {
    return typeof goal === "string" ? compile(code, goal) : compileSupplied(goal);
  } catch (error) {
    const { name, message, pos = 0 } = error as SyntaxError & { pos?: number };
    const frame = { file: path, ...positionAt(code, pos) };
    return { format: "broken", failure: failure(name, undefined, message.replace(/ \(\d+:\d+\)$/, ""), [frame]) };
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export function suppliedSource(path: string, supplied: SuppliedModule): Source {
  if (path.endsWith(".json") && isJson(supplied.code)) return { format: "json", text: supplied.code, supplied };
  return { ...compiled(path, supplied.code, supplied), supplied };
}

function dataSource(url: string): Source {
  const [, type = "", base64, body = ""] = /^data:([^;,]*)[^,]*?(;base64)?,([^]*)$/.exec(url) ?? [];
  const text = base64 ? Buffer.from(body, "base64").toString() : decodeURIComponent(body);
  if (type === "application/json") return { format: "json", text };
  if (/^(?:text|application)\/javascript$/.test(type)) return compiled(url, text, "module");
  throw new Refusal("ERR_UNKNOWN_MODULE_FORMAT", `Unknown module format: ${type} for URL ${url}`, "RangeError");
}

function goalOf(path: string, disk: Disk): Goal {
  const extension = extname(path);
  if (extension === ".mjs") return "module";
  if (extension !== ".js" && extension !== "") return "commonjs";
  const type = disk.scope(dirname(path))?.type;
  return type === "module" || type === "commonjs" ? type : "detect";
}

export function readSource(path: string, disk: Disk): Source {
  if (path.startsWith("data:")) return dataSource(path);
  if (path.endsWith(".node")) return { format: "addon" };
  const stamp = disk.stamp(path);
  const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  return path.endsWith(".json")
    ? { format: "json", text, stamp }
    : { ...compiled(path, text, goalOf(path, disk)), stamp };
}
