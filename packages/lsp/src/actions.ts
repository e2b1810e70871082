// Quick fixes, "fix all", and following a rename.
import type { TextEdit } from "tskeptic/service";
import { CodeActionKind, MessageType, type CodeAction, type Position, type Range } from "vscode-languageserver";
import type { Checks } from "./checks.ts";
import type { Finding } from "./findings.ts";
import { FIX_ALL_COMMAND } from "./protocol.ts";
import type { OpenFile, Session } from "./session.ts";
import { followCommand, type StaleRenames } from "./stale-renames.ts";
import { workspaceEdit } from "./workspace-edit.ts";

export const FIX_ALL_KIND: string = `${CodeActionKind.SourceFixAll}.tskeptic`;
const FIX_ALL_TITLE = "Fix all examples in this file";

export class Actions {
  readonly #session: Session;
  readonly #checks: Checks;
  readonly #renames: StaleRenames;

  constructor(session: Session, checks: Checks, renames: StaleRenames) {
    this.#session = session;
    this.#checks = checks;
    this.#renames = renames;
  }

  /** `only` has the kinds that the client wants. To fix all takes a while, so its edits are made only if it is named. */
  async at(file: OpenFile, range: Range, only: readonly string[] | undefined): Promise<CodeAction[]> {
    const isNamed = (kind: string): boolean => only?.some((item) => `${kind}.`.startsWith(`${item}.`)) ?? false;
    const quickFixes = !only?.length || isNamed(CodeActionKind.QuickFix) ? await this.#quickFixes(file, range) : [];
    const edits = isNamed(FIX_ALL_KIND) ? await file.project.service.fixAll(file.path) : [];
    if (edits.length === 0) return quickFixes;
    return [
      ...quickFixes,
      { title: FIX_ALL_TITLE, kind: FIX_ALL_KIND, edit: workspaceEdit(edits, file.project, this.#session) },
    ];
  }

  async fixAll(file: OpenFile): Promise<void> {
    await this.#apply(FIX_ALL_TITLE, file, () => file.project.service.fixAll(file.path));
  }

  async followRename(file: OpenFile, from: unknown, to: unknown): Promise<void> {
    await this.#apply("Rename in examples", file, async () => {
      const renames = await file.project.service.staleRenames(file.path);
      return renames.find((rename) => rename.from === from && rename.to === to)?.edits ?? [];
    });
  }

  async #quickFixes(file: OpenFile, range: Range): Promise<CodeAction[]> {
    const { document, project } = file;
    const { uri } = document;
    const kind = CodeActionKind.QuickFix;
    const isHere = ({ diagnostic }: Finding): boolean => touches(diagnostic.range, range);
    const findings = (await this.#checks.of(file))?.findings.some(isHere) ? await this.#checks.withFixes(file) : [];
    const here = findings.filter(isHere);
    const fixes = here.flatMap(({ diagnostic, fixes: own }) =>
      own.map(({ title, edits, safe }) => ({
        title,
        kind,
        diagnostics: [diagnostic],
        isPreferred: safe,
        edit: workspaceEdit(edits, project, this.#session),
      })),
    );
    const mendable = findings.filter((finding) => finding.fixes.some(({ safe }) => safe));
    const offersAll = mendable.length > 1 && here.some((finding) => mendable.includes(finding));
    const renames = this.#renames.known(file).filter(({ place }) => place.line - 1 === range.start.line);
    const commands = [
      ...(offersAll ? [{ title: FIX_ALL_TITLE, command: FIX_ALL_COMMAND, arguments: [uri] }] : []),
      ...renames.map((rename) => followCommand(uri, rename)),
    ];
    return [...fixes, ...commands.map((command) => ({ title: command.title, kind, command }))];
  }

  async #apply(label: string, { project }: OpenFile, work: () => Promise<TextEdit[]>): Promise<void> {
    const session = this.#session;
    const edits = await session.answer(work);
    if (!edits?.length) session.show(MessageType.Info, "There is nothing here that can be fixed safely.");
    else {
      const edit = workspaceEdit(edits, project, session);
      await session.connection.workspace.applyEdit({ label, edit, metadata: { isRefactoring: true } });
    }
  }
}

function touches(a: Range, b: Range): boolean {
  const isAfter = (x: Position, y: Position): boolean => (x.line - y.line || x.character - y.character) > 0;
  return !isAfter(a.start, b.end) && !isAfter(b.start, a.end);
}
