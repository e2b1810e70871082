// proper-lockfile, which only a run that writes the baseline loads.
import lockfile from "proper-lockfile";
import signalExit from "signal-exit";

// As it loads, it has signal-exit wrap `process.emit` and listen for a score of signals, in a process that may be a
// test runner's. With that, a file past the size limit would kill the process, where the write ought to fail.
signalExit.unload();

export const { lockSync } = lockfile;
