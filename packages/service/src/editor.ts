// What the language server uses of the service. The command loads none of it.

export { EditorService, type Tested } from "./editor/editor-service.ts";
export type { ListedExample } from "./editor/listing.ts";
export type { StaleRename } from "./editor/stale-uses.ts";
