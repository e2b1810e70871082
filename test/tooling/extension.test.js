import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { folder, launch, REPOSITORY } from "../support/project.js";

test("`npm run package:vscode` builds an extension with its code, its grammar and its notices", async (t) => {
  const path = join(folder(t), "tskeptic.vsix");
  const { code, stderr } = await launch(process.execPath, [join(REPOSITORY, "scripts/vscode/run.js"), path]).ended;
  t.is(code, 0, stderr);
  // A zip file has its names in plain text.
  const archive = readFileSync(path, "latin1");
  const { main, contributes, capabilities } = JSON.parse(
    readFileSync(join(REPOSITORY, "packages/vscode/package.json")),
  );
  for (const name of [main, contributes.grammars[0].path, "./THIRD-PARTY-NOTICES.txt"]) {
    t.true(archive.includes(name.replace(".", "extension")), name);
  }
  t.false(capabilities.untrustedWorkspaces.supported);
});
