import { basename, dirname, join, resolve } from "node:path";
import { isJavaScript } from "../model/language.ts";
import { compilerPath } from "../base/files/compiler-path.ts";
import { isRelative } from "../base/files/paths.ts";
import { DECLARATION_FILE } from "../base/files/probe-file.ts";
import { EMPTY_OUTLINE, type FreeName } from "../model/outline.ts";
import { chainBefore } from "./chain.ts";
import { compose, partsOf, type Layout } from "./compose.ts";
import { gather, type Gathering } from "./gather.ts";
import { type Source } from "../model/example.ts";
import { inDocument, instrument, typeCheckEdits, UNINSTRUMENTED } from "./instrument.ts";
import type { Prelude, Site } from "./prelude.ts";
import { freeNames, hasCommonJsVariables, languageOf, requirementsOf } from "./needs.ts";
import { unboundWords } from "./sketch.ts";
import type { Invalid, TypeCheck, Unit, UnitFile } from "../model/unit.ts";
import { specifierFor, VirtualFiles, type VirtualFile } from "./virtual-files.ts";
import type { Edit, Part } from "./writer.ts";

export interface AssemblyContext extends Gathering {
  prelude: Prelude;
  /** The project checks JavaScript. */
  checkJs: boolean;
  /** The package is `"type": "module"`. */
  isModule: boolean;
  /** `--no-run` */
  noRun: boolean;
}

/** Makes an example into a module that stands alone. */
export async function assemble(source: Source, context: AssemblyContext): Promise<Unit | Invalid> {
  const { path, example } = source;
  if (example.invalid) return { file: path, ...example.invalid };
  const assembly = new Assembly(source, context);
  const layout = (await assembly.plainLayout()) ?? (await gather(source, context));
  return "message" in layout ? layout : assembly.unit(layout);
}

class Assembly {
  readonly #source: Source;
  readonly #context: AssemblyContext;
  readonly #virtual: VirtualFiles;
  readonly #site: Site;
  readonly #imported = new Set<VirtualFile>();
  readonly #unshadowed = new Set<string>();

  constructor(source: Source, context: AssemblyContext) {
    const { path, example, extraction } = source;
    [this.#source, this.#context] = [source, context];
    this.#virtual = new VirtualFiles(path, example, extraction);
    const directory = dirname(join(dirname(path), example.attributes.file ?? "file"));
    this.#site = {
      document: compilerPath(path),
      symbol: example.symbol,
      directory,
      javaScript: isJavaScript(example.language),
    };
  }

  /** The example alone and unparsed, where it builds on nothing and nothing would be added to it. */
  async plainLayout(): Promise<Layout | undefined> {
    const { path, extraction, example } = this.#source;
    const { attributes, code, language } = example;
    const buildsOn =
      attributes.continues ??
      attributes.template ??
      extraction.templates[0] ??
      extraction.setups[0] ??
      this.#context.setups[0];
    const words =
      buildsOn === undefined && !example.output && this.#virtual.isEmpty ? unboundWords(code.text) : undefined;
    if (!words || (!attributes.noPrelude && (await this.#context.prelude.mayInject(words, this.#site))))
      return undefined;
    return { setups: [], body: [{ file: path, code, language, role: "own", outline: EMPTY_OUTLINE }] };
  }

  async unit(layout: Layout): Promise<Unit> {
    const { example, extraction } = this.#source;
    const { attributes } = example;
    const parts = partsOf(layout);
    const own = layout.body.at(-1)!;
    const language = languageOf(layout);
    const checksJs = this.#context.checkJs || attributes.compileFail !== undefined;
    const site = { ...this.#site, javaScript: isJavaScript(language) };
    if (!site.javaScript && !checksJs) for (const part of layout.body) part.unchecked = isJavaScript(part.language);

    const stem = join(site.directory, this.#virtual.stem);
    const copy = await this.#exportingCopy(freeNames(parts));
    const prelude = `${site.javaScript && attributes.compileFail ? "// @ts-check\n" : ""}${await this.#prelude(parts, { ...site, copy: copy?.path })}`;
    const typeChecks: TypeCheck[] = [];
    const comparesTypes = !site.javaScript && !attributes.compileFail;
    const main = compose(`${stem}.${language}`, layout, {
      prelude,
      edits: (part) => [
        ...(part === own && comparesTypes ? typeCheckEdits(part, typeChecks) : []),
        ...this.#redirects(part, site.directory),
      ],
    });
    const files = await this.#files();

    const all = [...parts, ...files.flatMap(({ part }) => part)];
    const heldBack =
      attributes.continues && chainBefore(example, extraction.examples).some((earlier) => earlier.attributes.noRun);
    const runs = !(
      this.#context.noRun ||
      attributes.noRun ||
      attributes.compileFail ||
      heldBack ||
      attributes.file?.match(DECLARATION_FILE) ||
      all.some(({ outline }) => outline.declaresValue)
    );
    return {
      main,
      ...(runs
        ? instrument(example, layout, {
            path: `${stem}-run.${language}`,
            prelude,
            redirects: (part) => this.#redirects(part, site.directory),
          })
        : UNINSTRUMENTED),
      files: files.map(({ file }) => file),
      ...(copy && { copy }),
      requirements: requirementsOf(
        example,
        all,
        main.path,
        files.some(({ file }) => DECLARATION_FILE.test(file.path)),
      ),
      commonjs: hasCommonJsVariables(layout, this.#context.isModule),
      runs,
      stated: own.outline.stated.map((stated) => inDocument(stated, own)),
      typeChecks,
      unshadowed: [...this.#unshadowed].sort(),
    };
  }

  async #exportingCopy(free: readonly FreeName[]): Promise<UnitFile | undefined> {
    const { path, example } = this.#source;
    if (example.attributes.noPrelude || !(await this.#context.prelude.needsCopy(free, this.#site))) return undefined;
    const { name, asValue } = free.find((use) => use.name === example.symbol!.path[0])!;
    const text = `${this.#context.disk.read(path)}\nexport ${asValue || this.#site.javaScript ? "" : "type "}{ ${name} };\n`;
    return {
      path: join(dirname(path), `${this.#virtual.stem}-${basename(this.#site.document)}`),
      text,
      segments: [],
      preludeEnd: 0,
    };
  }

  async #prelude(parts: readonly Part[], site: Site): Promise<string> {
    const { prelude } = this.#context;
    if (this.#source.example.attributes.noPrelude) return "export {};\n";
    const augmentations = parts.flatMap(({ code, outline }) =>
      outline.augmentations.map(({ start, end }) => code.text.slice(start, end)),
    );
    const decorated = parts.some(({ code }) => /^\s*@\w/m.test(code.text));
    const imports = await prelude.importsFor(freeNames(parts), { ...site, decorated }, this.#unshadowed);
    return `export {};\n${prelude.importsForAugmenting(augmentations)}${imports}`;
  }

  /** Points imports of virtual files at their unique names, and those of a set-up file at its own neighbours. */
  #redirects(part: Part, directory: string): Edit[] {
    const base = part.role === "setup" ? dirname(part.file) : directory;
    return part.outline.specifiers.flatMap(({ start, end, value }) => {
      const file = this.#virtual.find(value, base);
      if (file) this.#imported.add(file);
      const target = file?.path ?? (base !== directory && isRelative(value) ? resolve(base, value) : undefined);
      return target ? [{ start, end, text: JSON.stringify(specifierFor(target, directory)) }] : [];
    });
  }

  async #files(): Promise<{ file: UnitFile; part: Part }[]> {
    const files = [];
    for (const file of this.#virtual.own) this.#imported.add(file);
    // The set grows as each file's own imports are found.
    for (const { path, declared, code, language, role } of this.#imported) {
      const outline = language ? await this.#context.outline(code.text, language) : EMPTY_OUTLINE;
      const part: Part = { file: this.#source.path, code, language: language ?? "js", role, outline };
      const site = { ...this.#site, directory: dirname(path), javaScript: isJavaScript(part.language) };
      const isCommonJs = site.javaScript && /\bmodule\.exports\b|\bexports\./.test(code.text);
      const prelude =
        language && !DECLARATION_FILE.test(declared) && !isCommonJs ? await this.#prelude([part], site) : "";
      files.push({
        part,
        file: compose(
          path,
          { setups: [], body: [part] },
          { prelude, edits: () => this.#redirects(part, site.directory) },
        ),
      });
    }
    return files;
  }
}
