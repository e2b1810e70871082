import { docComment, fence, project } from "../../support/project.js";

export const source = (example = "add(1, 2);") =>
  docComment(`Adds two numbers.\n@param a - The first.\n@example\n${fence(example)}`) +
  `export function add(a: number, b: number = 1): number {
  return a + b;
}
export function parse(text: string): number;
export function parse(text: string, radix: number): number;
export function parse(text: string, radix = 10): number {
  return parseInt(text, radix);
}
export interface Options {
  /** How wide it is. */
  width: number;
  mode?: "light-grey" | "dark";
}
export type Pair<T> = [T, T];
export class Box {
  "a-b" = 1;
  width: number;
  constructor({ width }: Options) {
    this.width = width;
  }
  /** Makes it larger. */
  grow(by: number): Box {
    return new Box({ width: add(this.width, by) });
  }
}
/** @deprecated Use add. */
export const plus = (a: number, b: number): number => a + b;
`;

export const library = (t, files) => project(t, { "src/index.ts": source(), "README.md": "", ...files });

/** A page with these blocks. */
export const page = (...blocks) => `# Guide 🙂\n\n${blocks.map((code) => fence(code)).join("\n")}`;
