/**
 * Loads one of Node's modules for the worker's own use. Loading each when it is first needed keeps the start short.
 * It is taken now, because jobs are given another `process.getBuiltinModule`.
 */
export const builtin: typeof process.getBuiltinModule = process.getBuiltinModule.bind(process);
