import { isUtf8 } from "node:buffer";
import * as windows1252 from "windows-1252";

export interface Encoding {
  charset: "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";
  byteOrderMark: boolean;
}

const REPLACEMENT_CHARACTER = 0xfffd;

/** Bytes that are not UTF-16 and not valid UTF-8 are taken for Windows-1252, where every byte has a meaning. */
function detect(bytes: Buffer): Encoding {
  const [first, second, third] = bytes;
  if (first === 0xff && second === 0xfe) return { charset: "utf-16le", byteOrderMark: true };
  if (first === 0xfe && second === 0xff) return { charset: "utf-16be", byteOrderMark: true };
  if (first === 0xef && second === 0xbb && third === 0xbf) return { charset: "utf-8", byteOrderMark: true };
  return { charset: unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? "utf-8" : "windows-1252"), byteOrderMark: false };
}

/** Code is mostly ASCII, so in UTF-16 many of the even bytes, or of the odd ones, are zero. */
function unmarkedUtf16(bytes: Buffer): Encoding["charset"] | undefined {
  const sample = bytes.subarray(0, 1024);
  if (!sample.includes(0)) return undefined;
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const even = zeros(0);
  const odd = zeros(1);
  if (Math.max(even, odd) < sample.length / 16) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** The text, without any byte-order mark, and how it was saved. */
export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  const encoding = detect(bytes);
  const text = decodeAs(bytes, encoding.charset);
  return { text: encoding.byteOrderMark ? text.slice(1) : text, encoding };
}

function decodeAs(bytes: Buffer, charset: Encoding["charset"]): string {
  if (charset === "windows-1252") return windows1252.decode(bytes.toString("latin1"));
  if (charset !== "utf-16be") return bytes.toString(charset);
  // Node reads only little-endian. `swap16` works in place, and refuses an odd number of bytes.
  const copy = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return copy.swap16().toString("utf-16le");
}

/** The inverse of `decode`; `undefined` if the encoding lacks one of the characters. */
export function encode(text: string, { charset, byteOrderMark }: Encoding): Buffer | undefined {
  const marked = byteOrderMark ? `\uFEFF${text}` : text;
  if (charset === "utf-16be") return Buffer.from(marked, "utf-16le").swap16();
  if (charset !== "windows-1252") return Buffer.from(marked, charset);
  const bytes = windows1252.encode(marked, { mode: "replacement" });
  return bytes.includes(REPLACEMENT_CHARACTER) ? undefined : Buffer.from([...bytes]);
}
