import type { Answer, JobOrder, Question } from "../protocol/messages.ts";
import { stock } from "./loader/library.ts";
import { post, receive } from "./wire.ts";

const lined: JobOrder[] = [];
let round = 0;

/** Takes one order. Its modules are kept even if its job is handed back, for they are not sent again. */
function take(): Answer | undefined {
  const order = receive();
  if (order.type === "setup") return undefined;
  stock(order);
  if (order.type === "answer") return order;
  lined.push(order);
  return undefined;
}

export function nextJob(): JobOrder {
  for (;;) {
    const job = lined.shift();
    if (!job) take();
    else if (job.round === round) return job;
  }
}

/** Gives up the jobs that were lined up behind this one, and any that are on their way. */
export function handBack(): void {
  round++;
}

export function ask(question: Question): Answer {
  post({ type: "question", question });
  for (;;) {
    const answer = take();
    if (answer) return answer;
  }
}
