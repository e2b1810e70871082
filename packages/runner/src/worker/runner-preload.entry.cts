module.exports = import("./preload.ts");
