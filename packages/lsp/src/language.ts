// Hover, completion, signature help, definition, references and rename.
import type { Hover, Range as Offsets } from "@tskeptic/core";
import type {
  CompletionItem,
  CompletionItemKind,
  MarkupContent,
  Range,
  TextDocumentPositionParams,
} from "vscode-languageserver";
import type { Cursor, Session } from "./session.ts";
import { workspaceEdit } from "./workspace-edit.ts";

export function serveLanguage(session: Session): void {
  const { connection } = session;
  /** An editor resolves only the items of the last list that it was given. */
  let lastCompleted: TextDocumentPositionParams | undefined;

  const at = <T>(params: TextDocumentPositionParams, work: (cursor: Cursor) => Promise<T>) => {
    const cursor = session.cursor(params);
    return (): Promise<T | undefined> => (cursor ? work(cursor) : Promise.resolve(undefined));
  };

  connection.onHover((params) =>
    session.answerQuietly(
      at(params, async (cursor) => {
        const hover = await cursor.project.service.hover(cursor.spot);
        return hover && { contents: markdown(hoverText(hover)), range: rangeIn(cursor, hover) };
      }),
    ),
  );

  connection.onCompletion((params) => {
    lastCompleted = params;
    const textBefore = (): string | undefined => {
      const cursor = session.cursor(params);
      return cursor?.document.getText().slice(0, cursor.spot.offset);
    };
    // An editor narrows the list itself as more is typed, and does not ask again.
    const before = textBefore();
    return session.answerQuietly(at(params, completionsAt), () => textBefore() === before);
  });

  connection.onCompletionResolve(async (item) => {
    const cursor = lastCompleted && session.cursor(lastCompleted);
    if (!cursor || item.documentation) return item;
    // An optional member is listed with its question mark.
    const name = item.label.replace(/\?$/, "");
    const hover = await session.answerQuietly(() => cursor.project.service.explain(cursor.spot, name));
    return hover ? { ...item, detail: hover.code, documentation: markdown(hover.docs) } : item;
  });

  connection.onSignatureHelp((params) =>
    session.answerQuietly(
      at(params, async ({ project, spot }) => {
        const help = await project.service.signatureHelp(spot);
        const signatures = help?.signatures.map(({ label, docs, parameters }) => ({
          label,
          documentation: markdown(docs),
          parameters: parameters.map(({ start, end, docs: text }) => ({
            label: takesLabelOffsets(session) ? ([start, end] as [number, number]) : label.slice(start, end),
            documentation: markdown(text),
          })),
        }));
        return help && signatures && { ...help, signatures };
      }),
    ),
  );

  connection.onDefinition((params) =>
    session.answerQuietly(
      at(params, async ({ project, spot }) =>
        (await project.service.definitions(spot))?.map((place) => project.locationOf(place)),
      ),
    ),
  );

  connection.onReferences((params) =>
    session.answer(
      at(params, async ({ project, spot }) => {
        const places = await project.service.references(spot, params.context.includeDeclaration);
        return places?.map((place) => project.locationOf(place));
      }),
    ),
  );

  // In VS Code only one server renames, and in the library's code that is TypeScript's.
  const fromDeclarations = (): boolean => !session.options.isOwnExtension;

  connection.onPrepareRename((params) =>
    session.answer(
      at(params, async (cursor) => {
        const range = await cursor.project.service.prepareRename(cursor.spot, fromDeclarations());
        return range && rangeIn(cursor, range);
      }),
    ),
  );

  connection.onRenameRequest((params) =>
    session.answer(
      at(params, async ({ project, spot }) => {
        const edits = await project.service.rename(spot, params.newName, fromDeclarations());
        return edits && workspaceEdit(edits, project, session);
      }),
    ),
  );
}

async function completionsAt(cursor: Cursor): Promise<CompletionItem[] | undefined> {
  const offer = await cursor.project.service.complete(cursor.spot);
  if (!offer) return undefined;
  const range = rangeIn(cursor, offer.replaces);
  const text = cursor.document.getText();
  const dot = /\??\.$/.exec(text.slice(Math.max(0, offer.replaces.start - 2), offer.replaces.start))?.[0] ?? "";
  const fromDot = rangeIn(cursor, { start: offer.replaces.start - dot.length, end: offer.replaces.end });
  return offer.entries.map(({ name, kind, sortText, insertText = name, filterText, origin, docs }) => {
    // A member such as `["a-b"]` or `?.a` takes the place of the dot too.
    const takesDot = dot !== "" && /^[?[]/.test(insertText);
    return {
      label: name,
      kind: kind as CompletionItemKind | undefined,
      sortText,
      filterText: takesDot ? dot + name : filterText?.replace(/^\??\./, ""),
      textEdit: { range: takesDot ? fromDot : range, newText: insertText },
      ...(origin && { labelDetails: { description: origin } }),
      ...(docs && { documentation: markdown(docs) }),
    };
  });
}

function takesLabelOffsets({ capabilities }: Session): boolean {
  return (
    capabilities.textDocument?.signatureHelp?.signatureInformation?.parameterInformation?.labelOffsetSupport === true
  );
}

function rangeIn({ document }: Cursor, { start, end }: Offsets): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

function markdown(value: string): MarkupContent {
  return { kind: "markdown", value };
}

/** A type may hold backticks, which must not close its fence. */
function hoverText({ code, docs }: Hover): string {
  const fence = "`".repeat(Math.max(3, ...Array.from(code.matchAll(/`+/g), ([run]) => run.length + 1)));
  return [code && `${fence}typescript\n${code}\n${fence}`, docs].filter(Boolean).join("\n\n");
}
