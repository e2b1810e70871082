import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { concat, rangeIn, type Excerpt } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import { nameOf } from "../../syntax/tree.ts";
import type { Analysis, TopStatement } from "../code/analysis.ts";
import { ELIDED } from "../code/ellipses.ts";
import { slice, spliced, type Splice } from "../code/splice.ts";
import type { Draft } from "../reading/draft.ts";
import type { Reader } from "../reading/rule.ts";
import { noSuchName, realExport, type RealExport } from "./comparison.ts";

/** The tag of a signature's place in the document. */
export const SIGNATURE = "signature";
/** A body that satisfies any result type. */
export const ANY_BODY = "{ throw 0; }";

/** A block that may hold signatures. Each gets a made-up name, so that its own means the real thing, and is compared. */
export class SignatureBlock {
  readonly analysis: Analysis;
  readonly reader: Reader;
  readonly #code: Excerpt;
  readonly #splices: Splice[] = [];
  readonly #appendix: (string | Excerpt)[] = [];
  readonly #found: Pick<Draft, "assumed" | "marks" | "faults"> = { assumed: [], marks: [], faults: [] };

  constructor(code: Excerpt, analysis: Analysis, reader: Reader) {
    this.#code = code;
    this.analysis = analysis;
    this.reader = reader;
  }

  excerpt(range: Range): Excerpt {
    return slice(this.#code, range);
  }

  replace(range: Range, text: string): void {
    this.#splices.push({ ...range, text });
  }

  /** Adds code after the block's own. */
  append(code: string | Excerpt): void {
    this.#appendix.push(code);
  }

  /** The library's export of a name, imported for one statement's comparison. */
  async realExport(name: string, statement: TopStatement): Promise<RealExport | undefined> {
    const real = await realExport(name, `__real${statement.start}_${name}`, this.reader);
    if (real) this.append(real.declaration);
    return real;
  }

  /** Records a signature that ends with `range`. Unless it is of an export, the library must declare its name. */
  addSignature(name: Excerpt, range: Range, isExport: boolean): void {
    const place = rangeIn(name, { start: 0, end: name.text.length });
    const end = Math.max(place.end, rangeIn(this.#code, range).end);
    this.#found.assumed.push({ kind: "signature", name: name.text });
    this.#found.marks.push({ tag: SIGNATURE, start: place.start, end });
    const exists = isExport || this.reader.api.declares(name.text);
    if (!exists) this.#found.faults.push({ ...place, message: noSuchName(name.text) });
  }

  addPlaceholder(name: string): void {
    this.#found.assumed.push({ kind: "placeholder", name });
  }

  /** Whether a function has no body, or one that holds only an ellipsis, be it in a comment. */
  isBodiless({ body }: { body?: TSESTree.BlockStatement | null | undefined }): boolean {
    if (!body) return true;
    if (body.body.length === 0) return /\.\.\.|…/.test(this.#code.text.slice(...body.range));
    return body.body.every((item) => item.type === "ExpressionStatement" && nameOf(item.expression) === ELIDED);
  }

  /** Whether any other statement uses the value that one declares. */
  isUsed(name: string, declaration: TopStatement): boolean {
    const others = this.analysis.statements.filter((statement) => statement !== declaration);
    return others.some(({ uses }) => uses.some((use) => use.name === name && use.asValue));
  }

  /** Changes the draft, if any signature was found. Signatures are TypeScript, whatever their fence says. */
  applyTo(draft: Draft): void {
    if (this.#found.assumed.length === 0) return;
    draft.code = concat(spliced(this.#code, this.#splices), ...this.#appendix);
    draft.language = "ts";
    draft.runnable = false;
    draft.assumed.push(...this.#found.assumed);
    draft.marks.push(...this.#found.marks);
    draft.faults.push(...this.#found.faults);
  }
}
