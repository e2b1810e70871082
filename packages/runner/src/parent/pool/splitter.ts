import type { WorkerReport } from "../../protocol/messages.ts";

export interface Listener {
  output(text: string): void;
  report(report: WorkerReport): void;
}

/** Parts a process's reports from the output that they travel in. A report is `marker`, then JSON, then a newline. */
export function createSplitter(marker: string, listener: Listener): (text: string) => void {
  let held = "";
  const output = (text: string): void => {
    if (text) listener.output(text);
  };
  return (text) => {
    held += text;
    for (let start = held.indexOf(marker); start >= 0; start = held.indexOf(marker)) {
      output(held.slice(0, start));
      held = held.slice(start);
      const end = held.indexOf("\n");
      if (end < 0) return;
      const line = held.slice(marker.length, end);
      held = held.slice(end + 1);
      let report: WorkerReport;
      try {
        report = JSON.parse(line) as WorkerReport;
      } catch {
        // A child of the job wrote into the middle of it.
        output(`${line}\n`);
        continue;
      }
      listener.report(report);
    }
    const last = held.lastIndexOf(marker[0]!);
    const keep = last >= 0 && marker.startsWith(held.slice(last)) ? last : held.length;
    output(held.slice(0, keep));
    held = held.slice(keep);
  };
}
