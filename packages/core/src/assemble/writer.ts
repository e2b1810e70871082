import { forEachSpan } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import type { Segment, UnitFile } from "../model/unit.ts";
import type { Part } from "./layout.ts";

/** Puts generated text in place of a range of a Part's code. */
export interface Edit extends Range {
  text: string;
  /** Told where the text begins in the module. */
  placed?: (at: number) => void;
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function removal({ start, end }: Range): Edit {
  return { start, end, text: "" };
}

/** Builds a module's text and its table of segments together. */
export class Writer {
  #text = "";
  #preludeEnd = 0;
  readonly #segments: Segment[] = [];

  generate(text: string): void {
    this.#text += text;
  }

  endPrelude(): void {
    this.#preludeEnd = this.#text.length;
  }

  /** Writes a range of a Part. Of edits that overlap, the one that begins first, or is listed first, is made. */
  write(part: Part, range: Range, edits: readonly Edit[] = []): void {
    let at = range.start;
    for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
      if (edit.start < at || edit.end > range.end) continue;
      this.#copy(part, at, edit.start);
      edit.placed?.(this.#text.length);
      this.generate(edit.text);
      at = edit.end;
    }
    this.#copy(part, at, range.end);
  }

  finish(path: string): UnitFile {
    return { path, text: this.#text, segments: this.#segments, preludeEnd: this.#preludeEnd };
  }

  #copy({ code, file, role, unchecked }: Part, start: number, end: number): void {
    const shift = this.#text.length - start;
    forEachSpan(code, { start, end }, (at, length, offset, includedFile) => {
      this.#segments.push({
        at: at + shift,
        length,
        file: includedFile ?? file,
        offset,
        role,
        ...(unchecked && { unchecked }),
      });
    });
    this.#text += code.text.slice(start, end);
  }
}
