import { removal, type Edit } from "../base/text/edit.ts";
import type { Range } from "../base/text/lines.ts";
import type { Part } from "./layout.ts";

const TYPE_ONLY_STATEMENT = /^import\s+type\s+[^\s,]+(?<!from)/;
const TYPE_ONLY_BINDING = /^type\s+\w/;

/**
 * Removes what an earlier Part has already imported in the same way, as a reader would who pasted both. `seen` holds
 * the imports of the earlier Parts, and this one's are added to it.
 */
export function repeatedImports({ outline, code }: Part, seen: Set<string>): Edit[] {
  const textOf = ({ start, end }: Range): string => code.text.slice(start, end);
  const keys: string[] = [];
  const edits = outline.imports.flatMap((statement) => {
    const repeated = statement.bindings.filter((binding) => {
      const isTypeOnly = TYPE_ONLY_STATEMENT.test(textOf(statement)) || TYPE_ONLY_BINDING.test(textOf(binding));
      const valueKey = JSON.stringify([statement.specifier, binding.imported, binding.local]);
      const key = isTypeOnly ? `type ${valueKey}` : valueKey;
      keys.push(key);
      return seen.has(key) || seen.has(valueKey);
    });
    const isWhollyRepeated = repeated.length > 0 && repeated.length === statement.bindings.length;
    return isWhollyRepeated ? [removal(statement)] : repeated.filter(({ imported }) => imported !== "*").map(removal);
  });
  for (const key of keys) seen.add(key);
  return edits;
}
