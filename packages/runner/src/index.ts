export type * from "./job.ts";
export { mayReach } from "./network/addresses.ts";
export { createPool } from "./pool/pool.ts";
export { writeProgram } from "./program/write-program.ts";
export { prepare } from "./syntax/prepare.ts";
