import { readFileSync } from "node:fs";
import { instrumentedPath, isMeasured } from "./paths.js";

/** Bundles the instrumented copy of each source file in its place. */
export const instrumentedSource = {
  name: "instrumented-source",
  setup(build) {
    build.onLoad({ filter: /\.[cm]?ts$/ }, ({ path }) => {
      if (!isMeasured(path)) return undefined;
      return { contents: readFileSync(instrumentedPath(path)), loader: "ts" };
    });
  },
};
