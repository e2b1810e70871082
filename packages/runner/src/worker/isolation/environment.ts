// This is taken now, since a job may replace it.
const { env } = process;

/** Makes the process's environment hold these variables and no others. */
export function resetEnvironment(variables: NodeJS.ProcessEnv): void {
  process.env = env;
  for (const name of Object.keys(env)) if (!Object.hasOwn(variables, name)) Reflect.deleteProperty(env, name);
  for (const name in variables) if (env[name] !== variables[name]) env[name] = variables[name];
}
