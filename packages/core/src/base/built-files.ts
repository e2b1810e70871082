/** Tests run this package from its source, while the files that it starts or hands on exist only once built. */
const DIST = new URL(import.meta.url.endsWith(".ts") ? "../../../../dist/" : "./", import.meta.url);

/** A file or folder that the build puts in dist/. */
export function distUrl(name: string): URL {
  return new URL(name, DIST);
}
