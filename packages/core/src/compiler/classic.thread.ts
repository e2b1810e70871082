// TypeScript 5 and 6 work synchronously, for seconds at a time. Here they hold up no running example.
import { createRequire } from "node:module";
import { workerData } from "node:worker_threads";
import { serve } from "../base/thread.ts";
import { classicPrograms } from "./classic.ts";
import type { Program, ProgramSpec } from "./compiler.ts";

const createProgram = classicPrograms(
  createRequire(import.meta.url)(workerData as string) as Parameters<typeof classicPrograms>[0],
);
const programs = new Map<number, Program>();

const service = {
  create(id: number, spec: ProgramSpec): void {
    programs.set(id, createProgram(spec));
  },
  ask(id: number, method: keyof Program, args: unknown[]): Promise<unknown> {
    const program = programs.get(id)!;
    if (method === "dispose") programs.delete(id);
    return (program[method] as (...args: unknown[]) => Promise<unknown>)(...args);
  },
};

export type ClassicService = typeof service;
serve(service);
