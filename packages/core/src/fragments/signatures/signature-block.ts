import { edited, type Edit } from "../../base/text/edit.ts";
import { concat, rangeIn, slice, type Excerpt } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import { wordsOf } from "../../base/text/words.ts";
import type { Doubt } from "../../model/assumption.ts";
import { nodesOf, type Analysis, type TopStatement } from "../../outline/analysis.ts";
import { rangeOf } from "../../syntax/tree.ts";
import { misspelt } from "../bind/misspelling.ts";
import type { Draft, Reader } from "../draft.ts";
import type { Claim } from "../repair/repaired.ts";
import { realExport, type RealExport } from "./comparison.ts";

/** A body that satisfies any result type. */
export const ANY_BODY = "{ throw 0; }";

/** A block that may hold signatures. Each gets a made-up name, so that its own means the real thing, and is compared. */
export class SignatureBlock {
  readonly analysis: Analysis;
  readonly reader: Reader;
  readonly #draft: Draft;
  readonly #edits: Edit[] = [];
  readonly #appendix: (string | Excerpt)[] = [];

  constructor(draft: Draft, analysis: Analysis, reader: Reader) {
    this.#draft = draft;
    this.analysis = analysis;
    this.reader = reader;
  }

  excerpt(range: Range): Excerpt {
    return slice(this.#draft.code, range);
  }

  replace(range: Range, text: string): void {
    this.#edits.push({ ...range, text });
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

  /** Records a signature that takes up `range`. Returns whether the library has anything of its name. */
  addSignature(claim: Claim, range: Range, isExport: boolean): Promise<boolean> {
    const { start, end } = rangeIn(claim.name, { start: 0, end: claim.name.text.length });
    const doubt = this.#doubtAbout(claim, range);
    this.#draft.signatures.push({ start, end: Math.max(end, rangeIn(this.#draft.code, range).end), doubt });
    // The compiler cannot relate two conditional types that depend on type parameters, even if they are written alike.
    for (const node of nodesOf(this.analysis)) {
      const isInside = range.start <= node.range[0] && node.range[1] <= range.end;
      if (isInside && node.type === "TSConditionalType") this.replace(rangeOf(node), "any");
    }
    return this.addClaim(claim, isExport);
  }

  /** A name that the library lacks may only illustrate something, unless its owner or its heading says otherwise. */
  async addClaim({ name, owner = "" }: Claim, isExport: boolean): Promise<boolean> {
    const { api, index, source } = this.reader;
    this.#draft.assumed.push({ kind: "signature", name: name.text });
    if (isExport || (await api.has(name.text))) return true;
    // The page may be about a companion package, from which it then imports the name.
    const from = index.declarationsOn(source, name.text).flatMap(({ declared }) => declared.imported?.specifier ?? []);
    const isForeign = from.some((specifier) => !api.isEntryPoint(specifier));
    const exports = await api.exports();
    const isMisspelt = misspelt({ name: name.text, called: true, asValue: true }, [...exports.keys()]) !== undefined;
    const isSure = !isForeign && (exports.has(owner) || this.#isInTitle(name) || isMisspelt);
    this.#draft.faults.push({
      ...rangeIn(name, { start: 0, end: name.text.length }),
      cause: "undefined-name",
      message: `This shows the signature of \`${name.text}\`, but the library has no export or member of that name.`,
      doubt: isSure ? undefined : "guess",
    });
    return false;
  }

  /** Docs simplify generic signatures, which the compiler then takes for others. */
  #doubtAbout({ isAbbreviated, owner, name }: Claim, { start, end }: Range): Doubt | undefined {
    if (isAbbreviated && owner === undefined && !this.#isInTitle(name)) return "guess";
    const isGeneric = nodesOf(this.analysis).some(
      (node) =>
        start <= node.range[0] &&
        node.range[1] <= end &&
        "params" in node &&
        "typeParameters" in node &&
        node.typeParameters,
    );
    return isGeneric ? "strictness" : undefined;
  }

  #isInTitle({ text }: Excerpt): boolean {
    return wordsOf(this.reader.source.example.title).has(text);
  }

  addPlaceholder(name: string): void {
    this.#draft.assumed.push({ kind: "placeholder", name });
  }

  /** Whether any other statement uses the value that one declares. */
  isUsed(name: string, declaration: TopStatement): boolean {
    const others = this.analysis.statements.filter((statement) => statement !== declaration);
    return others.some(({ uses }) => uses.some((use) => use.name === name && use.asValue));
  }

  /** Changes the draft, if any signature was found. Signatures are TypeScript, whatever their fence says. */
  finish(): void {
    if (this.#edits.length === 0) return;
    const draft = this.#draft;
    draft.code = concat(edited(draft.code, this.#edits), ...this.#appendix);
    draft.language = draft.language.endsWith("x") ? "tsx" : "ts";
    draft.isMislabelled = false;
    draft.runnable = false;
  }
}
