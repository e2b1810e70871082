// A comment in words that are no marker is never compared. If it looks like a result, it is listed as unchecked.
import { readShape } from "./read-shape.ts";
import { withoutAside } from "./resemblance.ts";

const SIGNS = String.raw`(?:[<>=~»«←↪↳➜➔⟶⮕▶-]*[>»«←↪↳➜➔⟶⮕▶~]-?|<-|\p{Extended_Pictographic}\uFE0F?)`;
const LABEL = String.raw`[^\s@:：]+[:：]`;
const VERB = String.raw`(?:is|are|be|equals?|gives?|yields?|returns?|becomes?|produces?|shows?|displays?|(?:evaluates?|resolves?) to)(?: now)?\b:?`;
/** Signs; or up to three words, and then a label, a verb or an operator. */
const LEAD = new RegExp(String.raw`^(?:${SIGNS}|(?:\S+ ){0,3}?(?:${LABEL}|${VERB}|=>|->|={1,3}))\s*`, "iu");
const TYPE = /^(?:string|number|boolean|bigint|[\w$.]+(?:<.*>|(?=\[\])))(?:\[\])*(?: \| \w+)*/;

/** Whether a comment's text is a short lead, such as `yields` or `Console:`, and then a value or a type. */
export function looksLikeResult(text: string): boolean {
  const lead = LEAD.exec(text)?.[0];
  if (lead === undefined) return false;
  const rest = text.slice(lead.length);
  const value = readShape(rest);
  const end = value?.shape.kind === "gap" ? undefined : (value?.end ?? TYPE.exec(rest)?.[0].length);
  if (end === undefined) return false;
  const [restOfLine = ""] = rest.slice(end).split("\n");
  // It ends its line, or the next label follows, as in `a: 1, b: 2`.
  return /^(?:[;.]?\s*$|, \w+ ?[:=])/.test(withoutAside(restOfLine));
}
