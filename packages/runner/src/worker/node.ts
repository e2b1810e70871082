/**
 * Loads one of Node's modules for the worker's own use, when it is first needed, which keeps the start short.
 * A job is given another `process.getBuiltinModule`.
 */
export const builtin = process.getBuiltinModule.bind(process) as typeof process.getBuiltinModule;
