// A comment in words that are no marker is never compared. If it looks like a result, it is listed as unchecked.
import { readShape } from "./read-shape.ts";
import { withoutAside } from "./resemblance.ts";

const SIGNS = String.raw`(?:[<>=~»«←↪↳➜➔⟶⮕▶-]*[>»«←↪↳➜➔⟶⮕▶~]-?|<-|\p{Extended_Pictographic}\uFE0F?)`;
const LABEL = String.raw`[^\s@:：]+[:：]`;
const VERB = String.raw`(?:is|are|be|equals?|gives?|yields?|returns?|becomes?|produces?|shows?|displays?|(?:evaluates?|resolves?) to)(?: now)?\b:?`;
/** Signs; or up to three words, and then a label or a verb. */
const LEAD = new RegExp(String.raw`^(?:${SIGNS}|(?:\S+ ){0,3}?(?:${LABEL}|${VERB}))\s*`, "iu");

/** Whether a comment's text is a short lead, such as `yields` or `Console:`, and then a value that ends its line. */
export function looksLikeResult(text: string): boolean {
  const lead = LEAD.exec(text)?.[0];
  if (lead === undefined) return false;
  const rest = text.slice(lead.length);
  const value = readShape(rest);
  if (!value || value.shape.kind === "gap") return false;
  const [restOfLine = ""] = rest.slice(value.end).split("\n");
  return /^[;.]?\s*$/.test(withoutAside(restOfLine));
}
