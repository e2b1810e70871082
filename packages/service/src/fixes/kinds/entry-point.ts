import { BUILD_FOLDER, isRelative, splitSpecifier, type Edit } from "@tskeptic/core";
import { nameOf, rangeOf, type ImportDeclaration, type Node } from "@tskeptic/core/parsing";
import type { FixKind, Proposal } from "../fix-kind.ts";
import { addBelow, addToList, hasComment, importsIn, removeFromList, retarget } from "../imports.ts";
import type { Subject } from "../subject.ts";

/** For an import from one of the library's entry points, or from one that it lacks, of what another exports. */
export const entryPoint: FixKind = async (subject) => {
  const { api } = subject;
  const proposals = subject.mistakes.map(async ({ at, error, doubt }): Promise<Proposal[]> => {
    const isOfImport = error?.category === "missing-export" || error?.category === "missing-module";
    const node = isOfImport ? subject.nodeAt(at) : undefined;
    const declaration = node && importsIn(subject).find((item) => holds(item, node));
    if (!declaration || isRelative(declaration.source.value)) return [];
    const written = declaration.source.value;
    const names = declaration.specifiers.map(importedName);
    const ofOne = declaration.specifiers.find((item) => holds(item, node));
    const wanted = ofOne ? [importedName(ofOne)] : names;
    if (wanted.length === 0 || !wanted.every((name) => name !== undefined)) return [];

    const isOfLibrary = api.modules.some(({ specifier }) => packageOf(specifier) === packageOf(written));
    // An entry point that is gone, such as `pkg/bigint`, may have meant something else by the same names.
    const mayDiffer = error?.category === "missing-module" && !isPathToFile(written);
    const certainty = doubt || !isOfLibrary || mayDiffer || hasComment(declaration, subject) ? "doubtful" : "likely";
    const exports = await api.exports();
    const modulesOf = (name = ""): string[] => exports.get(name)?.map(({ specifier }) => specifier) ?? [];
    return (await api.modulesExporting(wanted)).map(({ specifier }) => {
      // A name that the written module has stays there, since the other may mean something else by it.
      const allMove = names.every((name) => modulesOf(name).includes(specifier) && !modulesOf(name).includes(written));
      const edits =
        ofOne && !allMove
          ? move(ofOne, declaration, specifier, subject)
          : retarget(declaration.source, specifier, subject);
      return { title: `Import from "${specifier}"`, at, certainty, edits };
    });
  });
  return (await Promise.all(proposals)).flat();
};

function move(entry: Node, declaration: ImportDeclaration, specifier: string, subject: Subject): Edit[] {
  const range = subject.written(rangeOf(entry));
  const removal = removeFromList(declaration, entry, subject);
  if (!range || removal.length === 0) return [];
  const entries = [subject.code.slice(range.start, range.end)];
  const existing = importsIn(subject).find(
    ({ source, importKind }) => source.value === specifier && importKind === declaration.importKind,
  );
  const added = existing ? addToList(existing, entries, subject) : [];
  return [...removal, ...(added.length > 0 ? added : addBelow(declaration, entries, specifier, subject))];
}

function importedName(node: Node): string | undefined {
  return node.type === "ImportSpecifier" ? nameOf(node.imported) : undefined;
}

function holds({ range: [start, end] }: Node, inner: Node): boolean {
  return start <= inner.range[0] && inner.range[1] <= end;
}

/** Whether it reaches past the entry points, into the package's source or build. */
function isPathToFile(specifier: string): boolean {
  const [, folder = ""] = splitSpecifier(specifier).subpath.split("/");
  return folder === "src" || BUILD_FOLDER.test(folder);
}

function packageOf(specifier: string): string {
  return splitSpecifier(specifier).name;
}
