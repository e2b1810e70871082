import { readFileSync } from "node:fs";

const EDITS = 9;
/** A fence of TypeScript, up to the line that closes it. */
const FIRST_EXAMPLE = /^```(?:ts|typescript)\b[^]*?\n(?=```)/m;

/** The median time of `diagnose` after an edit to a page's first example, in a service that has seen the page before. */
export async function timeDiagnose({ directory, page }) {
  const text = readFileSync(page, "utf8");
  if (!FIRST_EXAMPLE.test(text)) throw new Error(`--page: ${page} has no fence of TypeScript.`);
  const { ProjectService } = await import("tskeptic/service");
  const service = new ProjectService({ cwd: directory, noCache: true });
  try {
    let report = await service.diagnose(page);
    const times = [];
    for (let edit = 0; edit < EDITS; edit++) {
      const start = performance.now();
      service.setText(page, text.replace(FIRST_EXAMPLE, `$&void ${edit};\n`));
      report = await service.diagnose(page);
      times.push((performance.now() - start) / 1000);
    }
    const seconds = times.sort((a, b) => a - b)[Math.floor(EDITS / 2)];
    return { seconds, note: `${report.examples.length} examples, ${report.summary.passed} passed` };
  } finally {
    await service.close();
  }
}
