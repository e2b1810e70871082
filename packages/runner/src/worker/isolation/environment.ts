const { env } = process;
let wanted: NodeJS.ProcessEnv = {};

/** Undoes whatever was done to the environment. */
export function restoreEnvironment(): void {
  process.env = env;
  for (const name of Object.keys(env)) if (!Object.hasOwn(wanted, name)) delete env[name];
  for (const name in wanted) if (env[name] !== wanted[name]) env[name] = wanted[name];
}

/** The shell that starts a worker adds some variables, and drops those whose names it does not like. */
export function setEnvironment(variables: NodeJS.ProcessEnv): void {
  wanted = variables;
  restoreEnvironment();
}
