// All that needs the parser. It is slow to load, so it is only ever imported dynamically, and only through here.
export { moduleFacts } from "../syntax/module-facts.ts";
export { outline } from "../outline/outline-code.ts";
export { parses } from "../syntax/parse.ts";
export { parsedComments } from "../extract/comments/parsed-comments.ts";
