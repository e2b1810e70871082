// What a test file gets for "ava" when it is loaded as part of a group.
import test from "ava";
import { filesOf } from "./groups.js";

/** AVA takes declarations in one tick only, so they wait here until every file has been imported. */
const declarations = [];
let prefix = "";

/** Stands for one of AVA's functions, such as `test.skip`, and puts the file's name before each title. */
function standInFor(declare) {
  return new Proxy(declare, {
    apply(_target, _this, [first, ...rest]) {
      const title = typeof first === "string" ? prefix + first : first;
      declarations.push(() => declare(title, ...rest));
    },
    get(_target, name) {
      if (name === "macro") return test.macro;
      return standInFor(name === "serial" ? test.serial : declare[name]);
    },
  });
}

/** Each test is serial, so that it meets no other file's tests half done. */
export default standInFor(test.serial);

export async function declareGroup(name) {
  for (const path of filesOf(name)) {
    prefix = `${path.replace(".test.js", "")} › `;
    await import(`../${path}`);
  }
  for (const declare of declarations) declare();
}
