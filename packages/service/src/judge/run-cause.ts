// Tells why a run failed from the facts that the runner gives, and never from a message.
import { dirname, extname } from "node:path";
import {
  assetKindOf,
  isOfAnotherRuntime,
  relativePath,
  runningFiles,
  splitQuery,
  splitSpecifier,
  type RunCause,
} from "@tskeptic/core";
import type { Ending, Thrown } from "tskeptic/runner";
import type { Evidence, MappedFrame } from "./evidence.ts";

/** The code of the error that is thrown in place of a Unit that Vite could not transform. */
export const REFUSED_BY_VITE = "ERR_REFUSED_BY_VITE";

const REFUSED_BY_GUARD = "ERR_NETWORK_REFUSED";
const NO_HOST_CODES = new Set([
  REFUSED_BY_GUARD,
  ...["ENOTFOUND", "EAI_AGAIN"],
  ...["ECONNREFUSED", "ENETUNREACH", "EHOSTUNREACH", "EADDRNOTAVAIL", "UND_ERR_CONNECT_TIMEOUT"],
]);
const MISSING_MODULE_CODES = new Set(["MODULE_NOT_FOUND", "ERR_MODULE_NOT_FOUND", "ERR_PACKAGE_PATH_NOT_EXPORTED"]);
const OTHER_RUNTIME_CODES = new Set(["ERR_UNKNOWN_BUILTIN_MODULE", "ERR_UNSUPPORTED_ESM_URL_SCHEME"]);
/** A URL that no page could complete: a malformed absolute one, or a value that was no string. */
const NOT_RELATIVE_URL = /^(?:https?:|undefined|\[object)/;
/** What goes on for as long as a page is open: timers, and channels such as `BroadcastChannel`. */
const TIMER_OR_CHANNEL = /^(?:Timeout|MessagePort|Worker)/;
const SERVER = /^(?:TCP|Pipe)Server/;

export function causeOfTimeout({ open = [] }: Ending & { kind: "timeout" }): RunCause | undefined {
  if (open.some((resource) => SERVER.test(resource))) return { kind: "serving" };
  const isLeftRunning = open.length > 0 && open.every((resource) => TIMER_OR_CHANNEL.test(resource));
  return isLeftRunning ? { kind: "left-running" } : undefined;
}

export function causeOfThrow(thrown: Thrown, frames: readonly MappedFrame[], evidence: Evidence): RunCause {
  const { name, message, code, path = "", undefinedName, unparsed } = thrown;
  if (undefinedName !== undefined) return { kind: "undefined-name", name: undefinedName };
  const ofRequest = causeOfRequest(thrown, frames, evidence);
  if (ofRequest) return ofRequest;
  if (code === "ERR_UNKNOWN_FILE_EXTENSION" && assetKindOf(path)) {
    return { kind: "needs-plugin", extension: extname(splitQuery(path).path) };
  }
  if (code === REFUSED_BY_VITE || isUnitFile(unparsed, evidence)) return { kind: "syntax" };
  if (code === "ENOENT" && path) return { kind: "missing-file", path };
  if (code === "EADDRINUSE") return { kind: "serving" };
  if (lacksHost(thrown)) return { kind: "no-host" };
  const dependency = frames[0] && dependencyAt(frames[0].file, evidence);
  return { kind: "error", name, text: message, ...(dependency && { dependency }) };
}

export function isMissingModule({ code = "" }: Thrown): boolean {
  return MISSING_MODULE_CODES.has(code);
}

export function isFromNetworkGuard({ code, causeCodes = [] }: Thrown): boolean {
  return [code, ...causeCodes].includes(REFUSED_BY_GUARD);
}

function causeOfRequest(thrown: Thrown, frames: readonly MappedFrame[], evidence: Evidence): RunCause | undefined {
  if (!thrown.request) return undefined;
  const { specifier, importer } = thrown.request;
  // The code does not always tell: Node looks for `bun` as a package, and `require` does so for any specifier.
  if (OTHER_RUNTIME_CODES.has(thrown.code ?? "") || isOfAnotherRuntime(specifier)) {
    return { kind: "other-runtime", specifier };
  }
  if (!isMissingModule(thrown)) return undefined;
  // An import in the prelude has no frame, since nobody wrote it.
  const isOwn = isUnitFile(importer, evidence) && frames.some(({ role }) => role);
  // The DOM is loaded before any module is, so no code has a frame.
  const isDom =
    evidence.source.example.attributes.dom && frames.length === 0 && /^(?:happy-dom|jsdom)$/.test(specifier);
  return isDom ? { kind: "missing-dom", name: specifier } : { kind: "missing-module", specifier, isOwn };
}

/** The copy of a source file holds the library's code, and not the example's. */
function isUnitFile(path: string | undefined, { unit }: Evidence): boolean {
  return runningFiles(unit).some((file) => file !== unit.copy && file.path === path);
}

function lacksHost({ code = "", causeCodes = [], invalidUrl }: Thrown): boolean {
  const isRelativeToPage = invalidUrl !== undefined && !NOT_RELATIVE_URL.test(invalidUrl);
  return isRelativeToPage || [code, ...causeCodes].some((each) => NO_HOST_CODES.has(each));
}

/** The path is taken from the document, since the workspace itself may lie in a node_modules. */
function dependencyAt(file: string, { source }: Evidence): string | undefined {
  const folders = relativePath(dirname(source.path), file).split("/");
  const last = folders.lastIndexOf("node_modules");
  return last < 0 ? undefined : splitSpecifier(folders.slice(last + 1).join("/")).name;
}
