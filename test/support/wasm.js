// Small WebAssembly binaries. Every function takes nothing and gives an i32, and every length here is below 128.
const sized = (bytes) => [bytes.length, ...bytes];
const name = (text) => sized([...Buffer.from(text)]);
const section = (id, items) => [id, ...sized([items.length, ...items.flat()])];

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, ...section(1, [[0x60, 0, 1, 0x7f]])];
const [FUNCTION, GLOBAL] = [0, 3];
const MUTABLE_I32 = [0x7f, 1];
const [CALL, END, GLOBAL_GET, GLOBAL_SET, CONSTANT, ADD] = [0x10, 0x0b, 0x23, 0x24, 0x41, 0x6a];

function binary({ imports = [], globals = [], exports, body }) {
  const sections = [section(2, imports), section(3, [[0]]), section(6, globals), section(7, exports)];
  return Buffer.from([...HEADER, ...sections.flat(), ...section(10, [sized([0, ...body, END])])]);
}

/** Exports `count`, a global that starts at 7, and `bump()`, which adds 1 to it and gives it. */
export const COUNTER = binary({
  globals: [[...MUTABLE_I32, CONSTANT, 7, END]],
  exports: [
    [...name("count"), GLOBAL, 0],
    [...name("bump"), FUNCTION, 0],
    [...name('"odd" name'), FUNCTION, 0],
  ],
  body: [GLOBAL_GET, 0, CONSTANT, 1, ADD, GLOBAL_SET, 0, GLOBAL_GET, 0],
});

/** Exports `call()`, which gives what the function `give` of another module does. */
export const caller = (specifier) =>
  binary({
    imports: [[...name(specifier), ...name("give"), FUNCTION, 0]],
    exports: [[...name("call"), FUNCTION, 1]],
    body: [CALL, 0],
  });

/** Exports `read()`, which gives the global `count` of another module. */
export const reader = (specifier) =>
  binary({
    imports: [[...name(specifier), ...name("count"), GLOBAL, ...MUTABLE_I32]],
    exports: [[...name("read"), FUNCTION, 0]],
    body: [GLOBAL_GET, 0],
  });
