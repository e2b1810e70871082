// The package has types, but its `exports` hide them.
declare module "windows-1252" {
  export function decode(bytes: string): string;
  export function encode(text: string, options: { mode: "replacement" }): Uint16Array;
}
