import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const HABITS = [
  {
    selector:
      ":matches(AssignmentExpression[left.type=ArrayPattern][right.type=ArrayExpression], VariableDeclarator[id.type=ArrayPattern][init.type=ArrayExpression])",
    message: "Give each assignment a statement of its own.",
  },
  { selector: "CatchClause[param=null]", message: "Take only the error that is expected, and throw any other." },
];

const WORDING = "/^(message|hint)$/";
/** Matches a node whose child at `path` is a variable or a property with such a name, as in `error?.message`. */
const wordingAt = (path) =>
  `:matches(${["name", "property.name", "expression.property.name"].map((name) => `[${path}.${name}=${WORDING}]`).join()})`;
const EQUALITY = "BinaryExpression[operator=/^[!=]==?$/]:not([right.type=Identifier][right.name=undefined])";

const DECIDING_BY_WORDING = [
  `CallExpression[callee.property.name=/^(test|exec)$/] Identifier[name=${WORDING}]`,
  `MemberExpression[property.name=/^(includes|startsWith|endsWith|indexOf|match|matchAll|search)$/]${wordingAt("object")}`,
  EQUALITY + wordingAt("left"),
  EQUALITY + wordingAt("right"),
  `SwitchStatement${wordingAt("discriminant")}`,
].map((selector) => ({
  selector,
  message:
    "Do not decide by the wording of a message or a hint. Use a diagnostic's code or a finding's `runCause`, or add a field where the fact is known. For a text that the user gave, call `hasGivenText`.",
}));

const NOT_IN_NODE_18 =
  "Use `crypto.hash`. Node 18 lacks this export, and must load the API to be told that it is too old.";

export default defineConfig(
  { ignores: ["**/dist/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.{ts,mts,cts}"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      // A node's `type` is compared with a string, since importing the enum would load the parser.
      "@typescript-eslint/no-unsafe-enum-comparison": "off",
      // One statement to a line.
      curly: ["error", "multi-line"],
      "no-sequences": ["error", { allowInParentheses: false }],
      "no-return-assign": ["error", "always"],
      "no-nested-ternary": "error",
      "no-void": ["error", { allowAsStatement: true }],
      "no-restricted-syntax": ["error", ...HABITS],
      "no-restricted-imports": ["error", { name: "node:crypto", importNames: ["hash"], message: NOT_IN_NODE_18 }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["packages/{core,service,lsp,cli,vscode}/src/**/*.{ts,mts,cts}"],
    rules: { "no-restricted-syntax": ["error", ...HABITS, ...DECIDING_BY_WORDING] },
  },
  // The compiler's enums are flags, and are meant to be combined.
  { files: ["packages/core/src/compiler/assist/**"], rules: { "@typescript-eslint/no-unsafe-enum-assignment": "off" } },
  // The sample projects import their own packages by name, so their types are not known until they are installed.
  { files: ["examples/**"], extends: [tseslint.configs.disableTypeChecked] },
);
