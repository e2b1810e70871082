import { piecesOf, type Edit } from "../base/text/edit.ts";
import { forEachSpan } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import type { Segment, UnitFile } from "../model/unit.ts";
import type { Part } from "./layout.ts";

export interface PlacedEdit extends Edit {
  /** Told where the text begins in the module. */
  placed?: (at: number) => void;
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

  /** Writes a range of a Part. */
  write(part: Part, range: Range, edits: readonly PlacedEdit[] = []): void {
    for (const piece of piecesOf(range, edits)) {
      if ("text" in piece) {
        piece.placed?.(this.#text.length);
        this.generate(piece.text);
      } else {
        this.#copy(part, piece);
      }
    }
  }

  finish(path: string): UnitFile {
    return { path, text: this.#text, segments: this.#segments, preludeEnd: this.#preludeEnd };
  }

  #copy({ code, file, role, unchecked }: Part, { start, end }: Range): void {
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
