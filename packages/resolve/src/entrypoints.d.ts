// enhanced-resolve keeps this module's declarations where the compiler does not look for them.
declare module "enhanced-resolve/lib/util/entrypoints.js" {
  /** Gives the targets for a request, and the key that matched it. */
  type FieldProcessor = (request: string, conditions: Set<string>) => [string[], string | null];
  export function processExportsField(field: unknown): FieldProcessor;
  export function processImportsField(field: unknown): FieldProcessor;
}
