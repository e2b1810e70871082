// CommonJS, because Node starts it sooner than an ES module.
void import("./main.ts").then(({ main }) => main());
