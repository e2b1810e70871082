export type * from "./protocol/job.ts";
export { mayReach } from "./protocol/addresses.ts";
export { createPool } from "./parent/pool/pool.ts";
export { writeProgram } from "./parent/program/write-program.ts";
export { prepare } from "./parent/transform/prepare.ts";
