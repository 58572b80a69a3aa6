/** The build mirrors the workspace, so the path holds in the source and in the package alike. */
export function appFolder(name: string): URL {
  return new URL(`../../../../apps/${name}/src/`, import.meta.url);
}
