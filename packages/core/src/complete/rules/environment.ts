import { dirname, resolve } from "node:path";
import { isRelative, splitSpecifier, typesPackageOf } from "../../base/files/paths.ts";
import type { Lack } from "../../model/assumption.ts";
import { installed } from "../../project/workspace/installed.ts";
import { dependsOn } from "../../project/workspace/package.ts";
import { isNodeGlobal, lackOfGlobal } from "../library/host-globals.ts";
import { missingModule, missingName, type CompletionRule, type Setting, type Symptom } from "../reading/rule.ts";
import { isJavaScript } from "../../model/language.ts";

/** The network guard, a failed look-up or connection, and a URL that is relative to a page. */
const NO_HOST =
  /`network`.*`no_run`|^TypeError: fetch failed|\b(?:ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ENETUNREACH)\b|^TypeError: Failed to parse URL from (?!https?:|undefined|\[object)/s;
const NO_BUILD_ENVIRONMENT = /^Property '(?:env|hot|glob)' does not exist on type 'ImportMeta'/;
const ASSET = /\.(?:css|s[ac]ss|less|svg|png|jpe?g|gif|webp|html|vue|svelte)$/;
const UNKNOWN_EXTENSION = /Unknown file extension "([^"]+)"/;
const NO_METHOD = /^TypeError: ([A-Z]\w+)\.(\w+) is not a function/;
const OF_ANOTHER_RUNTIME = /^(?:bun$|(?:bun|cloudflare|npm|jsr|https):)/;
const URL_IMPORT = /^Error: Only URLs with a scheme in|ERR_UNSUPPORTED_ESM_URL_SCHEME/;
const NO_BUILTIN = /No such built-in module: (\S+)/;

/** What is wrong only on this machine: it has no DOM, host, declared dependency, test runner or build-time constant. */
export const environment: CompletionRule = {
  assess(symptom, _draft, setting) {
    const lack = lackOf(symptom, setting);
    return lack && { is: "environment", lack };
  },
};

function lackOf(symptom: Symptom, setting: Setting): Lack | undefined {
  const name = missingName(symptom);
  if (name) return lackOfGlobal(name);
  const specifier = missingModule(symptom);
  if (specifier) return lackOfModule(specifier, setting);
  const { category, message } = symptom;
  if (NO_BUILD_ENVIRONMENT.test(message)) return { kind: "constant", name: "import.meta.env" };
  if (category !== "thrown") return undefined;
  if (NO_HOST.test(message)) return { kind: "host" };
  if (URL_IMPORT.test(message)) return { kind: "runtime", name: "imports from a URL" };
  const builtin = NO_BUILTIN.exec(message)?.[1];
  if (builtin) return { kind: "runtime", name: builtin };
  // The compiler has accepted the call, so it is to something that this Node does not have yet.
  const [, holder = "", method] = NO_METHOD.exec(message) ?? [];
  const isChecked = !isJavaScript(setting.source.example.language);
  if (method && isChecked && isNodeGlobal(holder)) return { kind: "runtime", name: `${holder}.${method}` };
  const asset = ASSET.exec(UNKNOWN_EXTENSION.exec(message)?.[1] ?? "")?.[0];
  return asset ? { kind: "asset", name: asset } : undefined;
}

function lackOfModule(specifier: string, { source, resolver }: Setting): Lack | undefined {
  if (OF_ANOTHER_RUNTIME.test(specifier)) return { kind: "runtime", name: specifier };
  const asset = isRelative(specifier) ? ASSET.exec(specifier)?.[0] : undefined;
  if (asset && resolver.disk.isFile(resolve(dirname(source.path), specifier))) return { kind: "asset", name: asset };
  const { name } = splitSpecifier(specifier);
  const { workspace, disk } = resolver;
  const owner = resolver.ownerOf(source.path);
  if (isRelative(specifier) || workspace.named(name, owner) || installed(name, dirname(source.path), disk)) {
    return undefined;
  }
  const isDeclared = [...workspace.packages, owner].some(
    (pkg) => dependsOn(pkg, name) || dependsOn(pkg, typesPackageOf(name)),
  );
  return isDeclared ? { kind: "dependency", name } : undefined;
}
