/** What a bundler makes of a file that is not JavaScript. Only a project's own plugins can load `needs-plugin`. */
export type AssetKind = "style-sheet" | "css-module" | "text" | "url" | "needs-plugin";

const STYLE_SHEET = /\.(?:css|less|s[ac]ss|styl|stylus|pcss|postcss|sss)$/;
/** The images, media, fonts and documents that Vite takes for static assets. */
const STATIC_FILE =
  /\.(?:a?png|bmp|jpe?g|jfif|pjpeg|pjp|gif|svg|ico|webp|avif|cur|jxl|mp4|webm|ogg|mp3|wav|flac|aac|opus|mov|m4a|vtt|woff2?|eot|ttf|otf|webmanifest|pdf|txt)$/i;
const NEEDS_PLUGIN = /\.(?:vue|svelte|astro|marko|mdx?|html|ya?ml|toml|graphql|gql|glsl|wgsl|wasm)$/;

/** Splits `./note.txt?raw` before its `?`. A `?` that is followed by a separator belongs to a folder's name. */
export function splitQuery(id: string): { path: string; query: string } {
  const query = /\?[^?/\\]*$/.exec(id)?.[0] ?? "";
  return { path: id.slice(0, id.length - query.length), query };
}

/** The kind of a specifier or a path, with any query; `undefined` if it is no asset. */
export function assetKindOf(id: string): AssetKind | undefined {
  const { path, query } = splitQuery(id);
  const has = (name: string): boolean => query.slice(1).split("&").includes(name);
  if (has("worker") || has("sharedworker")) return "needs-plugin";
  if (has("raw")) return "text";
  if (has("url")) return "url";
  if (STYLE_SHEET.test(path)) {
    if (has("inline")) return "text";
    return /\.module\.\w+$/.test(path) ? "css-module" : "style-sheet";
  }
  // This is how a plugin is asked to make a component of an image.
  if (has("react") || has("component")) return "needs-plugin";
  if (STATIC_FILE.test(path)) return "url";
  return NEEDS_PLUGIN.test(path) ? "needs-plugin" : undefined;
}
