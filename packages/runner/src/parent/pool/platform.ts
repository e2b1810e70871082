// What every job of a worker depends on, whatever its code does.
import { statSync } from "node:fs";
import { bundled } from "../base/bundled.ts";
import { digestOf } from "../graph/digests.ts";
import { jobEnvironment } from "./spawn.ts";
import { workerCommand } from "./worker-command.ts";

/** The variables that Node and the libraries within it read for themselves. */
const READ_BY_NODE = /^(?:NODE_|UV_|OPENSSL_|ICU_|LC_|LANG|TZ|FORCE_COLOR$|NO_COLOR$)/i;

/** The flags in NODE_OPTIONS that load no code and read no file. Any other may, and a worker would not see it. */
const INERT_FLAG = /^--(?:max[-_]|trace-|no-warnings$|no-deprecation$|disable-warning=|enable-source-maps$)/;

/** Node, this runner, the time zone, the locale and the environment, as a worker that is started now finds them. */
export class Platform {
  readonly env: NodeJS.ProcessEnv = jobEnvironment();
  #digests: { own: string; environment: string } | undefined;

  /** The variables that count as a touch of every job's. Whoever measures coverage needs the code to run. */
  get touched(): string[] {
    const flags = this.env.NODE_OPTIONS?.match(/\S+/g) ?? [];
    const mayLoadCode = !flags.every((flag) => INERT_FLAG.test(flag));
    return [...(mayLoadCode ? ["NODE_OPTIONS"] : []), ...(this.env.NODE_V8_COVERAGE ? ["NODE_V8_COVERAGE"] : [])];
  }

  /** For a job that has read `process.env`, it covers every variable. */
  digest(readsEnvironment: boolean): string {
    this.#digests ??= this.#digest();
    return this.#digests.own + (readsEnvironment ? this.#digests.environment : "");
  }

  #digest(): { own: string; environment: string } {
    const variables = Object.entries(this.env).sort(([a], [b]) => (a < b ? -1 : 1));
    const programs = [process.execPath, bundled("worker")].map((path) => {
      const stats = statSync(path, { throwIfNoEntry: false });
      return [stats?.size, stats?.ctimeMs];
    });
    // With no variable for them, these come from the system's settings.
    const { timeZone, locale } = new Intl.DateTimeFormat().resolvedOptions();
    const readByNode = variables.filter(([name]) => READ_BY_NODE.test(name));
    const own = digestOf([process.versions, workerCommand(false), programs, timeZone, locale, readByNode]);
    return { own, environment: digestOf(variables) };
  }
}
