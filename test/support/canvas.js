// A library with a class and a second entry point, for the tests of the second reading.
import { MANIFEST, SHAPES } from "./project.js";

export const CANVAS = `${SHAPES}
export function scale(size: Size, double: number = 2): Size {
  return { width: size.width * double, height: size.height * double };
}
export function hold(sides: number[]): { readonly held: number[]; not: { first(): number } };
export function hold(side: number): { held: number; halve(): number; not: { halve(): number } };
export function hold(held: unknown): object {
  return { held };
}
export function fit<T, D = "in">(_size: T, ...[_how]: T extends Size ? [how?: D[]] : [how: D[]]): void {}
export function trim({ width }: Size = square(1)): number {
  return width;
}
export function watch(_set: Setter<number>): void {}
export type Setter<T> = (value: T) => void;
export const setter = <T>(_initial: T): Setter<T> => () => {};
export function frame(options: { size: Size; colour?: string }): void;
export function frame(options: { size: Size; canvas: Canvas }): void;
export function frame(_options: object): void {}
export type Key<T> = (keyof T & string) | [T];
export function table<T>(rows: Set<T>): { column(key: Key<T>): void };
export function table<T>(row: T): { column(key: Key<T>): void };
export function table(_rows: unknown): object {
  return {};
}
export function turn(_size: Size, _clockwise: boolean): void {}
export const BLANK: unique symbol = Symbol();
export class Canvas {
  count = 0;
  static blank(): Canvas { return new Canvas(); }
  draw(_size: Size, _colour?: string): this { this.count++; return this; }
  with(_colour: string): this { return this; }
  each(_visit: (size: Size) => void): void {}
}
`;

export const CANVAS_FILES = {
  "package.json": {
    ...MANIFEST,
    exports: { ".": "./src/index.ts", "./round": "./src/round.ts" },
    devDependencies: { "not-installed": "1" },
  },
  "src/index.ts": CANVAS,
  "src/round.ts": "export const circle = (radius: number) => ({ radius });\n",
};
