declare module "@slorber/remark-comment" {
  /** With `ast`, each HTML comment is a node of the type `comment`. */
  const remarkComment: import("unified").Plugin<[{ ast?: boolean }]>;
  export default remarkComment;
}
