import type { Page } from 'puppeteer-core';
import { unescaped } from '../../common/withoutKey.js';

export const isLoopback = ({ hostname }: URL) =>
  /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

/**
 * Sends the login in an address, if it has one, with every request to that very origin and no other. Returns the
 * address without it. Puppeteer's `authenticate` would answer any server that asked.
 */
export async function logIn(page: Page, url: URL): Promise<string> {
  if (!url.username && !url.password) return url.href;
  const authorization = `Basic ${Buffer.from(`${unescaped(url.username)}:${unescaped(url.password)}`).toString('base64')}`;
  await page.setRequestInterception(true);
  page.on('request', (request) => {
    const isOwn = URL.canParse(request.url()) && new URL(request.url()).origin === url.origin;
    // It fails only if the request has been given up.
    request.continue(isOwn ? { headers: { authorization, ...request.headers() } } : {}).catch(() => {});
  });
  return Object.assign(new URL(url), { username: '', password: '' }).href;
}

const needsLogin = (url: URL) =>
  url.username
    ? 'refused the login in its address.'
    : `needs a login. Put it in the address, as in ${url.protocol}//NAME:PASSWORD@${url.host}/, or use --open.`;

/** What to say of an address, after its name, when the browser gives this error or status for it. */
export function whyNotOpened(url: URL, outcome: Error | number): string {
  if (typeof outcome === 'number')
    return outcome === 401 ? needsLogin(url) : `answered with HTTP ${outcome}.`;
  const reason = /net::\w+|(NS|SEC|SSL|MOZILLA_PKIX)_ERROR_\w+/.exec(outcome.message)?.[0] ?? 'no answer';
  if (reason.includes('AUTH_CREDENTIALS')) return needsLogin(url);
  if (/CERT|SEC_ERROR|PKIX|SECURITY/.test(reason))
    return `has a certificate that is not trusted (${reason}). The doctor accepts a self-signed one only on localhost, and only in Chromium.`;
  if (reason.includes('SSL')) return `does not speak HTTPS (${reason}). Try http://.`;
  return `could not be opened (${reason}). Is its server running?`;
}
