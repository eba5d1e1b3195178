import { InputError } from '../../../common/InputError.js';
import { KEY } from '../../../common/secrets.js';

/* Web addresses of tilesets. common/withoutKey.ts keeps the keys in them from being shown or stored. */

export const isAddress = (text: string) => /^\s*[a-z][a-z0-9+.-]+:\/\//i.test(text);

/** Whether part of an address's path has been left out, so that nothing can be fetched from it. */
export const lacksKey = (address: string) => new RegExp(`/${KEY}([/.?]|$)`).test(address);

/** A bad address is not quoted, since there is no telling where its key is. */
export function parseAddress(text: string): URL {
  if (!/^\s*https?:\/\//i.test(text))
    throw new InputError('The address of a tileset must start with https:// or http://.');
  if (!URL.canParse(text))
    throw new InputError('The address of the tileset is not valid. Check its host and its port.');
  return new URL(text);
}

/** The address of a file that `from` refers to. It inherits its parameters, keys among them, but only on the same server. */
export function inherit(uri: string | URL, from: URL): URL {
  const url = new URL(uri, from);
  if (url.origin !== from.origin || !from.search) return url;
  const nameOf = (pair: string) => pair.split('=')[0];
  const own = url.search.slice(1).split('&').filter(Boolean);
  const added = from.search
    .slice(1)
    .split('&')
    .filter((pair) => !own.some((each) => nameOf(each) === nameOf(pair)));
  return Object.assign(url, { search: [...own, ...added].join('&') });
}
