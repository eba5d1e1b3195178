import { standInFor } from './secrets.js';

/** Any other parameter could be a key. */
const NON_SECRET_PARAMETER = /^(v|version|f|format)=[\w.-]{0,12}$/i;

/** An address as it may be shown and stored. */
export function withoutKey({ protocol, host, pathname, search }: URL): string {
  const path = pathname
    .split('/')
    .map((part, i, parts) => standInFor(unescaped(part), parts[i - 1] ?? '') ?? part);
  const query = search
    .slice(1)
    .split('&')
    .filter((pair) => NON_SECRET_PARAMETER.test(pair));
  return `${protocol}//${host}${path.join('/')}${query.length > 0 ? `?${query.join('&')}` : ''}`;
}

/** Some exporters write a bare % instead of escaping it. */
export const unescaped = (path: string) =>
  path.replace(/(%[0-9a-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
