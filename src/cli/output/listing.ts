import { posix } from 'node:path';
import { getOrAdd } from '../../common/getOrAdd.js';
import { escape } from '../../common/html.js';

export const INDEX = 'index.html';
export const REPORT = 'report.json';
/** Holds a numbered subfolder for each run whose files had to make room. */
export const EARLIER = 'earlier';

const LISTING = /<section id="folder">.*?<\/section>\n/s;
/** The pictures that sum up a view, a sweep and a diagnosis. */
const PREVIEWS = ['sheet.png', 'sweep.png', 'marked.png'];

const href = (path: string) => escape(path.split('/').map(encodeURIComponent).join('/'));
const byName = new Intl.Collator('en', { numeric: true }).compare;

/** The same index.html, with links to its own run's files alone. */
export const withoutListing = (page: string) => page.replace(LISTING, '');

function subfolderPart([subfolder, paths]: [string, string[]]): string {
  const links = paths.map((path) => `<a href="${href(path)}">${escape(posix.basename(path))}</a>`);
  const previews = paths
    .filter((path) => PREVIEWS.includes(posix.basename(path)))
    .map(
      (path) =>
        `<a href="${href(path)}"><img src="${href(path)}" alt="${escape(path)}" loading="lazy" width="480"></a>`,
    );
  const heading = subfolder === '.' ? '' : `<h3>${escape(subfolder)}</h3>`;
  return `${heading}${previews.join(' ')}<p>${links.join(' · ')}</p>`;
}

/** An index.html that ends with links to those of a folder's files which its own run does not show. */
export function withListing(page: string, paths: readonly string[]): string {
  const own = withoutListing(page);
  const others = paths.filter(
    (path) => ![INDEX, REPORT].includes(path) && !own.includes(`"${escape(encodeURI(path))}"`),
  );
  if (others.length === 0) return own;
  const bySubfolder = new Map<string, string[]>();
  for (const path of others.sort(byName)) getOrAdd(bySubfolder, posix.dirname(path), () => []).push(path);
  const isEarlier = (subfolder: string) => Number(subfolder.startsWith(`${EARLIER}/`));
  const parts = [...bySubfolder]
    .sort(([a], [b]) => isEarlier(a) - isEarlier(b) || byName(a, b))
    .map(subfolderPart);
  const listing = `<section id="folder"><h2>Also in this folder</h2>\n${parts.join('\n')}</section>\n`;
  return own.replace('</body>', (end) => listing + end);
}
