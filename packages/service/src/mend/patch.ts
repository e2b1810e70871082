// Edits to files as a patch that `git apply` takes.
import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";
import { encode, relativePath, Repository, UsageError, type Document } from "@tskeptic/core";
import { createPatch, OMIT_HEADERS } from "diff";

const BASE_85 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";
/** In a binary patch, a line begins with the letter for how many bytes it has. */
const LENGTHS = BASE_85.slice(10, 62);

export function patchOf(changes: readonly { document: Document; text: string }[], cwd: string): string {
  const top = topOf(cwd);
  return changes.map(({ document, text }) => patchOfFile(relativePath(top, document.path), document, text)).join("");
}

/** In a repository, git reads a patch's paths from the top. */
function topOf(cwd: string): string {
  try {
    return new Repository(cwd, "--dry-run").top;
  } catch (error) {
    if (error instanceof UsageError) return cwd;
    throw error;
  }
}

/** A patch is UTF-8. A file in another encoding gets git's binary form, below a comment that shows the change. */
function patchOfFile(name: string, { text: before, encoding }: Document, after: string): string {
  const [from, to] = ["a", "b"].map((side) =>
    /["\\\t\n]/.test(name) ? JSON.stringify(`${side}/${name}`) : `${side}/${name}`,
  );
  const header = `diff --git ${from ?? ""} ${to ?? ""}\n`;
  const mark = encoding?.byteOrderMark ? "\uFEFF" : "";
  const hunks = createPatch(name, mark + before, mark + after, "", "", { context: 3, headerOptions: OMIT_HEADERS });
  const [old, now] = [before, after].map((text) => encoding && encode(text, encoding));
  if (encoding?.charset === "utf-8" || !old || !now) return `${header}--- ${from ?? ""}\n+++ ${to ?? ""}\n${hunks}`;
  const comment = `${name}\n${hunks}`.replace(/^(?=.)/gm, "# ");
  const data = base85Lines(deflateSync(now));
  return `${comment}${header}index ${blobId(old)}..${blobId(now)}\nGIT binary patch\nliteral ${now.length}\n${data}\n`;
}

function blobId(bytes: Buffer): string {
  return createHash("sha1").update(`blob ${bytes.length}\0`).update(bytes).digest("hex");
}

function base85Lines(bytes: Buffer): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += LENGTHS.length) {
    const line = bytes.subarray(start, start + LENGTHS.length);
    const padded = Buffer.concat([line, Buffer.alloc(3)]);
    text += LENGTHS.charAt(line.length - 1);
    for (let at = 0; at < line.length; at += 4) {
      const value = padded.readUInt32BE(at);
      text += [4, 3, 2, 1, 0].map((power) => BASE_85.charAt(Math.floor(value / 85 ** power) % 85)).join("");
    }
    text += "\n";
  }
  return text;
}
