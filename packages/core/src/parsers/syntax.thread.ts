import { serve } from "../base/thread.ts";
import { performTask, type ParseTask } from "./tasks.ts";

const service = {
  performAll: (tasks: ParseTask[]): Promise<unknown[]> => Promise.all(tasks.map(performTask)),
};

export type SyntaxService = typeof service;
serve(service);
