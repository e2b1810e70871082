// Callers' code that compiled against a release must compile against the built declarations.
import { join } from "node:path";
import test from "ava";
import { launch, OPTIONS, project, REPOSITORY } from "../support/project.js";

const FOR_FIRST_RELEASE = `import type { ModuleHost, Resolution } from "tskeptic/runner";

export function reasonOfRefusal(host: ModuleHost): string {
  const answer = host.resolve("left-pad", "/a.js", "import");
  return typeof answer === "object" ? answer.refused.trim() : "";
}
export const answers: Resolution[] = ["/b.js", { refused: "It is private." }, undefined];
`;

const FOR_SECOND_RELEASE = `import type { Assumption, Diagnosis, Lack, Result } from "tskeptic";
import type { Resolution } from "tskeptic/runner";

export function describe(answer: Resolution): string {
  if (typeof answer !== "object") return answer ?? "";
  return "refused" in answer ? answer.refused.trim() + (answer.code ?? "") : answer.importer;
}
export const answers: Resolution[] = [{ importer: "/a.js" }, { refused: "It is private.", code: "EACCES" }];

// A table with a row for each member compiles only while the union neither gains one nor loses one.
export const diagnoses: Record<Diagnosis, number> = { mistake: 0, environment: 0, fragment: 0 };
export const statuses: Record<Result["status"], number> = { passed: 0, failed: 0, ignored: 0, known: 0 };
export const lacks: Record<Lack["kind"], number> = {
  dom: 0, page: 0, browser: 0, "open-page": 0, host: 0, dependency: 0, "test-globals": 0, constant: 0, runtime: 0, asset: 0, tsconfig: 0,
};
export const assumptions: Record<Assumption["kind"], number> = {
  context: 0, convention: 0, placeholder: 0, elided: 0, alternatives: 0, signature: 0, "meant-error": 0, "loose-types": 0,
};
`;

test("code that was written for a release still compiles", async (t) => {
  const { root } = project(t, {
    "tsconfig.json": { compilerOptions: { ...OPTIONS, types: ["node"], skipLibCheck: true }, include: ["*.ts"] },
    "node_modules/tskeptic": { link: REPOSITORY },
    "node_modules/@types/node": { link: join(REPOSITORY, "node_modules/@types/node") },
    "first.ts": FOR_FIRST_RELEASE,
    "second.ts": FOR_SECOND_RELEASE,
  });
  const tsc = join(REPOSITORY, "node_modules/typescript-native/bin/tsc");
  t.deepEqual(await launch(process.execPath, [tsc], { cwd: root }).ended, { code: 0, stdout: "", stderr: "" });
});
