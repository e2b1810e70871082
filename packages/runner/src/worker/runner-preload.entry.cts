module.exports = import("./modes/runtool.ts");
