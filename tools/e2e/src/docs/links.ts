import { existsSync, readdirSync, readFileSync } from 'node:fs';

/** The paths of the manual's pages, in a checkout or an installed package. */
export function listPages(root: URL): string[] {
  const inFolder = (folder: string): string[] =>
    readdirSync(new URL(`./${folder}`, root))
      .filter((name) => name.endsWith('.md'))
      .map((name) => folder + name);
  return ['', 'docs/', 'libs/loader/'].flatMap(inFolder);
}

/** The links and pictures of a page that lead to no file, or to no heading. */
export function findDeadLinks(page: URL): string[] {
  const links = readProse(page).matchAll(/(?:\]\(|src=")(?!https?:)([^)"]+)/g);
  return Array.from(links, ([, target = '']) => target).filter((target) => {
    const url = new URL(target, page);
    return !existsSync(url) || (url.hash !== '' && !listAnchors(url).includes(url.hash));
  });
}

function listAnchors(page: URL): string[] {
  return Array.from(
    readProse(page).matchAll(/^#+ (.*)/gm),
    ([, title = '']) =>
      `#${title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-')}`,
  );
}

function readProse(page: URL): string {
  return readFileSync(page, 'utf8').replaceAll(/^ *```.*?^ *```/gms, '');
}
