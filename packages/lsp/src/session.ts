// What the parts of the server share: the connection, the open documents and their projects.
import { CompilerError, isDocumentPath, reasonOf, UsageError, type Spot } from "@tskeptic/core";
import type { Flags } from "@tskeptic/service";
import {
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  TextDocuments,
  type ClientCapabilities,
  type Connection,
  type TextDocumentPositionParams,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Projects, type Project } from "./projects.ts";
import type { InitializationOptions } from "./protocol.ts";

export interface OpenFile {
  document: TextDocument;
  project: Project;
  path: string;
}

export interface Cursor extends OpenFile {
  spot: Spot;
}

export class Session {
  readonly connection: Connection;
  readonly projects: Projects;
  readonly documents: TextDocuments<TextDocument> = new TextDocuments(TextDocument);
  capabilities: ClientCapabilities = {};
  options: InitializationOptions = {};
  /** Grows with each edit to any text. An answer holds only while this stays as it was when the question was put. */
  edits: number = 0;
  isEnding: boolean = false;
  /** By URI. */
  readonly #files = new Map<string, OpenFile>();
  readonly #shown = new Set<string>();

  constructor(connection: Connection, flags: Flags) {
    this.connection = connection;
    this.projects = new Projects(flags);
  }

  get openFiles(): OpenFile[] {
    return [...this.#files.values()];
  }

  /** `undefined` unless it is open, and may have examples or be imported by one. */
  file(uri: string): OpenFile | undefined {
    return this.#files.get(uri);
  }

  cursor({ textDocument, position }: TextDocumentPositionParams): Cursor | undefined {
    const file = this.file(textDocument.uri);
    return file && { ...file, spot: { file: file.path, offset: file.document.offsetAt(position) } };
  }

  /** Gives the service a document's text. */
  update(document: TextDocument): OpenFile | undefined {
    const known = this.file(document.uri);
    const file = known?.document === document ? known : this.#open(document);
    if (!file) return undefined;
    this.edits++;
    file.project.service.setText(file.path, document.getText());
    return file;
  }

  close(uri: string): void {
    const file = this.file(uri);
    if (!file) return;
    this.edits++;
    this.#files.delete(uri);
    file.project.service.setText(file.path, undefined);
  }

  /** Answers a request. It fails if the answer is out of date, or with the message of whatever was thrown. */
  async answer<T>(work: () => Promise<T | undefined>, holds?: () => boolean): Promise<T | null> {
    const { edits } = this;
    const isCurrent = (): boolean => this.edits === edits || holds?.() === true;
    const result = await work().catch((error: unknown) => {
      if (isCurrent()) throw new ResponseError(LSPErrorCodes.RequestFailed, this.#describe(error));
    });
    if (!isCurrent()) throw new ResponseError(LSPErrorCodes.ContentModified, "The text has changed since.");
    return result ?? null;
  }

  /** For a request that the editor makes unasked. A broken project would otherwise give a message for each. */
  answerQuietly<T>(work: () => Promise<T | undefined>, holds?: () => boolean): Promise<T | null> {
    const complain = (error: unknown): undefined => {
      this.complain(error);
      return undefined;
    };
    return this.answer(() => work().catch(complain), holds);
  }

  /** Shows why something could not be done, unless that has been shown since the last `forgetComplaints`. */
  complain(error: unknown): void {
    if (this.isEnding) return;
    const message = this.#describe(error);
    if (!this.#shown.has(message)) this.show(MessageType.Error, message);
    this.#shown.add(message);
  }

  forgetComplaints(): void {
    this.#shown.clear();
  }

  show(type: MessageType, message: string): void {
    this.send(
      this.connection.sendNotification(ShowMessageNotification.type, { type, message: `tskeptic: ${message}` }),
    );
  }

  /** For a message that nothing waits on. It fails only if the client has gone, or does not take it. */
  send(sending: Promise<unknown>): void {
    void Promise.allSettled([sending]);
  }

  #open(document: TextDocument): OpenFile | undefined {
    const project = this.projects.of(document.uri);
    const path = project?.open(document.uri);
    if (!project || path === undefined || !isDocumentPath(path)) return undefined;
    const file = { document, project, path };
    this.#files.set(document.uri, file);
    return file;
  }

  #describe(error: unknown): string {
    if (error instanceof UsageError || error instanceof CompilerError) return error.message;
    if (!this.isEnding && error instanceof Error) this.connection.console.error(error.stack ?? error.message);
    return `An internal error, which is a bug in tskeptic: ${reasonOf(error)}`;
  }
}
