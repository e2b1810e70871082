import { groupBy } from "@tskeptic/core";
import type { TextEdit } from "tskeptic/service";
import type { WorkspaceEdit } from "vscode-languageserver";
import type { Project } from "./projects.ts";
import type { Session } from "./session.ts";

/** If the client can, it is given each open document's version, so that it refuses the edits once that is past. */
export function workspaceEdit(edits: readonly TextEdit[], project: Project, session: Session): WorkspaceEdit {
  const byUri = Array.from(
    groupBy(edits, ({ file }) => project.uriOf(file)),
    ([uri, own]) => [uri, own.map((edit) => ({ range: project.locationOf(edit).range, newText: edit.text }))] as const,
  );
  if (!session.capabilities.workspace?.workspaceEdit?.documentChanges) return { changes: Object.fromEntries(byUri) };
  const versionOf = (uri: string): number | null => session.file(uri)?.document.version ?? null;
  return {
    documentChanges: byUri.map(([uri, own]) => ({ textDocument: { uri, version: versionOf(uri) }, edits: own })),
  };
}
