import { languageOfFile } from "../../model/language.ts";

/** Such as `Node.js` and `Next.js`. */
const PRODUCT = /^[A-Z][a-z]+\.js$/;

/** Whether some text has the path of a file in one of our languages. */
export function namesScript(text: string): boolean {
  const words = text.split(/[^\w@~./-]+/);
  return words.some((word) => /\w\.\w+$/.test(word) && languageOfFile(word) && !PRODUCT.test(word));
}
