// All that needs the parser. It is slow to load, so it is only ever imported dynamically, and only through here.
export { moduleFacts } from "./module-facts.ts";
export { outline } from "./outline-code.ts";
export { parses } from "./parse.ts";
export { parsedComments } from "./parsed-comments.ts";
