import test from "ava";
import { docComment, fence, project } from "../../../support/project.js";

test("a name that an alias's file lacks is in doubt on a page, and sure in the project's own comment", async (t) => {
  const example = fence('import { hash } from "~/utils.js";\nhash();');
  const p = project(t, {
    "tsconfig.json": { compilerOptions: { module: "nodenext", paths: { "~/*": ["./src/*"] } } },
    "src/utils.ts": `${docComment(example)}export const one = 1;\n`,
    "README.md": example,
  });
  const { examples } = await p.report();
  t.deepEqual(
    examples.map(({ file, diagnosis, doubt }) => [file, diagnosis, doubt]),
    [
      ["README.md", "mistake", "guess"],
      ["src/utils.ts", "mistake", undefined],
    ],
  );
});
