import type { ReporterContext } from "tskeptic/service";

type Style = (text: string) => string;
export type Palette = Record<"bold" | "dim" | "inverse" | "red" | "green" | "yellow" | "cyan", Style> & {
  coloured: boolean;
};

function createPalette(coloured: boolean): Palette {
  const style =
    (open: number, close: number): Style =>
    (text) =>
      coloured && text ? `\x1b[${open}m${text}\x1b[${close}m` : text;
  return {
    coloured,
    bold: style(1, 22),
    dim: style(2, 22),
    inverse: style(7, 27),
    red: style(31, 39),
    green: style(32, 39),
    yellow: style(33, 39),
    cyan: style(36, 39),
  };
}

export const PLAIN = createPalette(false);

/** As in Node itself, `FORCE_COLOR` outranks `NO_COLOR`, and either outranks the terminal. */
export function choosePalette({ env, sink }: Pick<ReporterContext, "env" | "sink">): Palette {
  if (env.FORCE_COLOR !== undefined) return createPalette(!["0", "false"].includes(env.FORCE_COLOR));
  return createPalette(!env.NO_COLOR && sink.isTTY === true && env.TERM !== "dumb");
}
