import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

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
      "no-restricted-syntax": [
        "error",
        {
          selector:
            ":matches(AssignmentExpression[left.type=ArrayPattern][right.type=ArrayExpression], VariableDeclarator[id.type=ArrayPattern][init.type=ArrayExpression])",
          message: "Give each assignment a statement of its own.",
        },
        { selector: "CatchClause[param=null]", message: "Take only the error that is expected, and throw any other." },
      ],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  // The sample projects import their own packages by name, so their types are not known until they are installed.
  { files: ["examples/**"], extends: [tseslint.configs.disableTypeChecked] },
);
