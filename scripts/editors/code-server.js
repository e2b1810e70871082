// Starts VS Code, as code-server on loopback, and opens it in Chromium.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";

/** Keys are typed as they are given, nothing opens by itself, and a rename changes the exported name too. */
const SETTINGS = {
  "editor.autoClosingBrackets": "never",
  "editor.autoClosingQuotes": "never",
  "editor.acceptSuggestionOnEnter": "off",
  "typescript.preferences.useAliasesForRenames": false,
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "security.workspace.trust.startupPrompt": "never",
};

const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

/** Does `work` with a page that shows `folder`. */
export async function inVsCode({ home, extension, folder, isTrusted = true }, work) {
  mkdirSync(join(home, "User"), { recursive: true });
  writeFileSync(join(home, "User/settings.json"), JSON.stringify(SETTINGS));
  const places = [
    "--config",
    join(home, "config.yaml"),
    "--user-data-dir",
    home,
    "--extensions-dir",
    join(home, "extensions"),
  ];
  execFileSync("code-server", [...places, "--install-extension", extension], { stdio: "ignore" });
  const flags = ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
  const trust = isTrusted ? ["--disable-workspace-trust"] : [];
  const server = spawn("code-server", [...places, ...flags, ...trust], {
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const [address, browser] = await Promise.all([addressOf(server), chromium.launch({ executablePath, args: QUIET })]);
  try {
    const page = await browser.newPage({ viewport: { width: 1200, height: 680 } });
    page.setDefaultTimeout(60_000);
    await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
    await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    return await work(page);
  } finally {
    await browser.close();
    process.kill(-server.pid);
    await once(server, "exit");
  }
}

function addressOf(server) {
  return new Promise((resolve, reject) => {
    server.once("exit", () => reject(new Error("code-server did not start.")));
    server.stdout.on("data", (data) => {
      const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(data) ?? [];
      if (address) resolve(address);
    });
  });
}

/** `entry` is a file's name, with `:line:column` if need be, or `>` and a command's title. */
export async function quickOpen(page, entry) {
  await page.keyboard.press("Control+P");
  const input = page.locator(".quick-input-widget input");
  await input.fill(entry);
  const shown = entry
    .replace(/^>|:\d.*/g, "")
    .split("/")
    .at(-1);
  await page.locator(".quick-input-list .monaco-list-row.focused", { hasText: shown }).waitFor();
  await input.press("Enter");
  await input.waitFor({ state: "hidden" });
}
