// Uses the extension as an author would: writes an example, mends a slip, runs it, and follows a rename.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inVsCode, quickOpen } from "./code-server.js";

const EDITOR = ".editor-instance .monaco-editor";

export async function tryVsCode(scenario, { scratch, extension, screenshots }) {
  let count = 0;
  const open = (options, work) =>
    inVsCode({ home: join(scratch, `home-${count}`), extension, ...options }, (page) =>
      work(page, async (name, act) => {
        const path = join(screenshots, `${String(++count).padStart(2, "0")}-${name.replace(/\W+/g, "-")}.png`);
        await act().finally(() => sleep(700).then(() => page.screenshot({ path })));
        console.log(`VS Code: ${name}`);
      }),
    );

  const bare = join(scratch, "bare");
  mkdirSync(bare);
  for (const name of ["package.json", "README.md"]) writeFileSync(join(bare, name), "{}");
  await open({ folder: bare }, (page, step) =>
    step("it says what to do without tskeptic", async () => {
      await quickOpen(page, "README.md");
      await page.locator(".notification-toast", { hasText: "tskeptic is not installed" }).waitFor();
    }),
  );
  await open({ folder: scenario.folder, isTrusted: false }, (page, step) =>
    step("it does nothing in a folder that is not trusted", async () => {
      await quickOpen(page, scenario.page);
      await page.locator(".statusbar", { hasText: "Restricted Mode" }).waitFor();
      await sleep(5000);
      assert.deepEqual(serversOf(scenario), []);
    }),
  );
  await open({ folder: scenario.folder }, async (page, step) => {
    await writeAndRun(scenario, page, step);
    assert.equal(serversOf(scenario).length, 1);
    await followRename(scenario, page, step);
  });
}

function serversOf({ folder }) {
  const commands = execFileSync("ps", ["-A", "-o", "args="], { encoding: "utf8" }).split("\n");
  return commands.filter((command) => command.includes(folder) && command.endsWith("--lsp"));
}

async function writeAndRun({ page: file, name, call, slip, mended }, page, step) {
  const { keyboard } = page;
  const type = (text) => keyboard.type(text, { delay: 40 });
  const lens = (text) => page.locator(`${EDITOR} .codelens-decoration a`, { hasText: text });

  await step("a slip is marked as it is typed", async () => {
    await quickOpen(page, file);
    await page.locator(`${EDITOR} .view-line`).first().waitFor();
    await sleep(5000);
    await keyboard.press("Control+End");
    await type(`\n\`\`\`ts\n${slip}\n\`\`\`\n`);
    await page.locator(`${EDITOR} .squiggly-error`).last().waitFor();
    for (const key of ["Escape", "ArrowUp", "ArrowUp", "Home", "ArrowRight"]) await keyboard.press(key);
    await sleep(2000);
    await keyboard.press("Control+.");
    await page.locator(".action-widget .monaco-list-row.action").first().waitFor();
  });
  await step("a quick fix mends it", async () => {
    await keyboard.press("Enter");
    await page.locator(`${EDITOR} .view-line`, { hasText: mended }).last().waitFor();
  });
  await step("a name is completed", async () => {
    await keyboard.press("End");
    await type(`\n${name.slice(0, -1)}`);
    await page.locator(".suggest-widget .monaco-list-row.focused", { hasText: name }).waitFor();
  });
  await step("its signature is shown", async () => {
    await keyboard.press("Tab");
    await type(call.slice(0, 1));
    await page.locator(".parameter-hints-widget.visible", { hasText: name }).waitFor();
  });
  await step("a run shows the wrong result as a diff", async () => {
    await type(call.slice(1));
    await keyboard.press("Escape");
    await lens("Run example").last().waitFor();
    await sleep(3000);
    const boxes = await Promise.all(
      (await lens("Run example").all()).map(async (item) => [(await item.boundingBox())?.y ?? 0, item]),
    );
    await boxes.sort(([a], [b]) => b - a)[0][1].click();
    await lens("Run again").waitFor();
    await page.locator(".test-error-content-widget .inner").last().click();
    await page.locator(".monaco-diff-editor").first().waitFor();
  });
  await step("the Test Explorer lists the examples", async () => {
    await keyboard.press("Escape");
    await quickOpen(page, ">Testing: Focus on Test Explorer View");
    await page.locator(".test-explorer .monaco-list-row").nth(1).waitFor();
    await sleep(3000);
  });
  await step("members are completed in an example that has a slip", async () => {
    await quickOpen(page, file);
    await sleep(1000);
    await keyboard.press("Control+End");
    await type(`\n\`\`\`ts\n${slip}\n\n\`\`\`\n`);
    for (const key of ["Escape", "ArrowUp", "ArrowUp"]) await keyboard.press(key);
    await type(`${name}${call.split(";")[0]}.to`);
    await page.locator(".suggest-widget .monaco-list-row", { hasText: "toString" }).waitFor();
    await sleep(2000);
  });
}

async function followRename({ folder, page: file, source, declaration, renamed, newName, mended }, page, step) {
  const lines = readFileSync(join(folder, source), "utf8").split(declaration)[0].split("\n");
  const lens = page.locator(`${EDITOR} .codelens-decoration a`, { hasText: `Rename ${renamed} to ${newName}` });

  await step("code in a doc comment is highlighted", async () => {
    await quickOpen(page, `${source}:${lines.length}:${lines.at(-1).length + declaration.length}`);
    // Each token is an element of its own, where a plain comment is one for the whole line.
    const inComment = page.locator(`${EDITOR} .view-line`, { hasText: /^\s*\*/ });
    await inComment.getByText(renamed, { exact: true }).first().waitFor();
  });
  await step("a rename by TypeScript gets a lens", async () => {
    // TypeScript's own server must have loaded the project.
    await sleep(10_000);
    await page.keyboard.press("F2");
    const input = page.locator(".rename-box input");
    await input.fill(newName);
    await input.press("Enter");
    await lens.waitFor();
  });
  await step("one click follows it through the examples", async () => {
    await lens.click();
    await lens.waitFor({ state: "hidden" });
    await sleep(3000);
    await quickOpen(page, ">File: Save All Files");
    await sleep(3000);
    assert.ok(readFileSync(join(folder, file), "utf8").includes(mended.replace(renamed, newName)));
  });
}
