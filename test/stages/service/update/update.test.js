import { chmodSync, linkSync, statSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import test from "ava";
import { replacementFor } from "../../../../packages/service/src/edits/replacement.ts";
import { rewriteDocument } from "../../../../packages/service/src/update/rewrite-document.ts";
import { excerptOf } from "../../../../packages/core/src/base/text/excerpt.ts";

/** What would be written into the output fence that a document's text holds, or why nothing would. */
function inFence(text, actual, path = "a.md") {
  const open = text.indexOf("~~~");
  const close = text.lastIndexOf("~~~");
  const fence = { open, close: close > open ? close : undefined };
  const replacement = replacementFor({ kind: "output", fence, actual }, { offset: 0 }, { path, text });
  return replacement.reason ?? replacement.text;
}

test("text goes in its comment, with a new comment for each further line", (t) => {
  const text = "> ~~~ts\r\n>   f(); // => old\r\n> ~~~";
  const written = { start: text.indexOf("old"), end: text.indexOf("old") + 3 };
  const example = { offset: 2, code: excerptOf(text, text.indexOf("  f"), written.end) };
  const write = (actual) => replacementFor({ kind: "text", written, text: actual }, example, { path: "a.md", text });
  t.deepEqual(write("a\nb"), { ...written, text: "a\r\n>   // b", meant: "a\n// b" });
  t.regex(write("*/").reason, /would end its comment/);
  t.regex(write("a\u2028b").reason, /would end its comment/);
});

test("output takes the margin of its fence", (t) => {
  t.is(inFence("> ~~~output\n> old\n> ~~~", "a\n\nb"), "> a\n>\n> b\n");
  t.is(inFence("~~~output\nold\n~~~", ""), "");
  t.is(inFence(" * ~~~output\n * ~~~", "*/", "a.ts"), " * *\\/\n");
});

test("output that its fence or comment cannot hold is refused", (t) => {
  t.regex(inFence("~~~output\nold", "a"), /not closed/);
  t.regex(inFence("~~~output\n~~~", "\x1b[1m"), /control characters/);
  t.regex(inFence("~~~output\n~~~", " > ~~~~"), /would end its fence/);
  t.regex(inFence(" * ~~~output\n * ~~~", "*\\/", "a.ts"), /would end its comment/);
  t.regex(inFence(" *~~~output\n *~~~", "/path", "a.ts"), /would end its comment/);
});

test("a document is rewritten whole, or not at all", (t) => {
  const folder = mkdtempSync(join(tmpdir(), "update-"));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "a.md");
  const document = { path, text: "a b", encoding: { charset: "windows-1252", byteOrderMark: false } };
  const replacements = (last) => [
    { start: 0, end: 1, text: "one" },
    { start: 2, end: 3, text: last },
  ];
  t.regex(rewriteDocument(document, replacements("é")), /ENOENT/);
  writeFileSync(path, "a b");
  t.regex(rewriteDocument(document, replacements("一")), /lacks some of its characters/);
  t.is(rewriteDocument(document, replacements("é")), undefined);
  t.regex(rewriteDocument(document, replacements("two")), /changed during the run/);
  t.is(readFileSync(path, "latin1"), "one é");
});

test("a document keeps its hard links and its mode, and is left alone if it is read-only", (t) => {
  const folder = mkdtempSync(join(tmpdir(), "update-"));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "a.md");
  const document = { path, text: "long", encoding: { charset: "utf-8", byteOrderMark: false } };
  const replacements = [{ start: 0, end: 4, text: "a" }];
  writeFileSync(path, "long");
  linkSync(path, join(folder, "b.md"));
  chmodSync(path, 0o444);
  t.is(rewriteDocument(document, replacements), "the file is read-only");
  t.is(readFileSync(path, "utf8"), "long");
  chmodSync(path, 0o640);
  t.is(rewriteDocument(document, replacements), undefined);
  t.is(readFileSync(join(folder, "b.md"), "utf8"), "a");
  t.is(statSync(path).mode & 0o777, 0o640);
});
