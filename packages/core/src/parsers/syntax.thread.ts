import { serve } from "../base/thread.ts";
import { performTask, type ParseTask } from "./tasks.ts";

const service = {
  performAll: (tasks: ParseTask[]): Promise<PromiseSettledResult<unknown>[]> =>
    Promise.allSettled(tasks.map(performTask)),
};

export type SyntaxService = typeof service;
serve(service);
