// TypeScript 5 and 6 work synchronously, for seconds at a time. In a thread, they hold up no running example.
import { createRequire } from "node:module";
import { workerData } from "node:worker_threads";
import type TS from "typescript";
import type { Range } from "../base/text/lines.ts";
import { serve } from "../base/thread.ts";
import { createClassicProgram, type SourceFileCache } from "./classic-host.ts";
import { ClassicProgram } from "./classic-program.ts";
import type { Mentions, ProgramSpec } from "./compiler.ts";
import type { Answers } from "./questions.ts";

const ts = createRequire(import.meta.url)(workerData as string) as typeof TS;
const sourceFiles: SourceFileCache = new Map();
const programs = new Map<number, ClassicProgram>();
let nextId = 0;

function program(id: number): ClassicProgram {
  const found = programs.get(id);
  if (!found) throw new Error("A Program was used after it was disposed.");
  return found;
}

const service = {
  create(spec: ProgramSpec): number {
    const id = nextId++;
    programs.set(id, new ClassicProgram(ts, createClassicProgram(ts, spec, sourceFiles)));
    return id;
  },
  fileNames: (id: number) => program(id).fileNames(),
  scriptsAmong: (id: number, files: readonly string[]) => program(id).scriptsAmong(files),
  resolveMentions: (id: number, files: readonly Mentions[]) => program(id).resolveMentions(files),
  setupErrors: (id: number) => program(id).setupErrors(),
  parseErrors: (id: number, files: readonly string[]) => program(id).parseErrors(files),
  typeErrors: (id: number, files: readonly string[]) => program(id).typeErrors(files),
  deprecations: (id: number, files: readonly string[]) => program(id).deprecations(files),
  emit: (id: number, files: readonly string[]) => program(id).emit(files),
  exportNames: (id: number, file: string) => program(id).exportNames(file),
  isValueExport: (id: number, file: string, name: string) => program(id).isValueExport(file, name),
  isGlobal: (id: number, name: string, meaning: "value" | "type") => program(id).isGlobal(name, meaning),
  typeAt: (id: number, file: string, offset: number) => program(id).typeAt(file, offset),
  ask: (id: number, question: keyof Answers, file: string, range: Range): Promise<unknown> =>
    program(id).ask(question, file, range),
  dispose(id: number): void {
    programs.delete(id);
  },
};

export type ClassicService = typeof service;
serve(service);
