import type { ReporterContext } from "../../model/reporter.ts";

export type Paint = (text: string) => string;
export type Palette = Record<"bold" | "dim" | "inverse" | "red" | "green" | "yellow" | "cyan", Paint> & {
  coloured: boolean;
};

function createPalette(coloured: boolean): Palette {
  const paint =
    (open: number, close: number): Paint =>
    (text) =>
      coloured && text ? `\x1b[${open}m${text}\x1b[${close}m` : text;
  return {
    coloured,
    bold: paint(1, 22),
    dim: paint(2, 22),
    inverse: paint(7, 27),
    red: paint(31, 39),
    green: paint(32, 39),
    yellow: paint(33, 39),
    cyan: paint(36, 39),
  };
}

export const PLAIN = createPalette(false);

/** As in Node itself, `FORCE_COLOR` outranks `NO_COLOR`, and either outranks the terminal. */
export function choosePalette({ env, sink }: Pick<ReporterContext, "env" | "sink">): Palette {
  if (env.FORCE_COLOR !== undefined) return createPalette(!["0", "false"].includes(env.FORCE_COLOR));
  return createPalette(!env.NO_COLOR && sink.isTTY === true && env.TERM !== "dumb");
}
