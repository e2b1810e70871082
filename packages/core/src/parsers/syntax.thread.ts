import { perform, type Task } from "./tasks.ts";
import { serve } from "../base/thread.ts";

const service = {
  performAll: (tasks: Task[]): Promise<unknown[]> => Promise.all(tasks.map(perform)),
};

export type SyntaxService = typeof service;
serve(service);
