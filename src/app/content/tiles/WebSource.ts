import { InputError } from '../../../common/InputError.js';
import { inherit } from './address.js';
import { unescaped, withoutKey } from '../../../common/withoutKey.js';
import { bytesOf } from './bytes.js';
import { Retries } from './Retries.js';
import { TileSource, type Fetched } from './TileSource.js';

/** A request fails when nothing of it has come for this long. */
const TIMEOUT_SECONDS = 15;
/** After this many time-outs in a row the server is taken to be down, or every tile would wait its turn to fail. */
const MAX_TIME_OUTS = 6;
/** No cookie goes along, and the server learns the page's host but not its link. */
const PRIVATE = { credentials: 'omit', referrerPolicy: 'strict-origin' } as const;

const HINTS: Record<number, string> = {
  401: ' It may need a key in its address.',
  403: ' It may need a key in its address.',
  404: ' There is no such file.',
  429: ' It wants fewer requests. Try again later.',
  503: ' It is busy or down. Try again later.',
};

/** A tileset at an address that the user gave. Its key goes to that server alone. */
export class WebSource extends TileSource {
  private readonly login: Record<string, string> = {};
  private readonly timeOuts = new Map<string, number>();
  private readonly retries = new Retries();

  constructor(address: URL) {
    super(withoutKey(address), Object.assign(new URL(address), { username: '', password: '', hash: '' }));
    const login = new TextEncoder().encode(unescaped(`${address.username}:${address.password}`));
    if (login.length > 1) this.login.Authorization = `Basic ${btoa(String.fromCharCode(...login))}`;
  }

  protected async readFile(asked: URL, signal: AbortSignal): Promise<Fetched> {
    const url = inherit(asked, this.root);
    const name = this.nameOf(url);
    const failure = (cause: string) => new InputError(`"${name}" could not be fetched: ${cause}`);
    if (!/^https?:$/.test(url.protocol)) throw failure('it is not a web address.');
    const { timeOuts } = this;
    if ((timeOuts.get(url.host) ?? 0) >= MAX_TIME_OUTS) throw failure(`${url.host} has stopped answering.`);
    const timeout = new AbortController();
    let timer = 0;
    const restartTimer = () => {
      clearTimeout(timer);
      timer = window.setTimeout(() => timeout.abort(), 1000 * TIMEOUT_SECONDS);
    };
    const options = { ...PRIVATE, signal: AbortSignal.any([signal, timeout.signal]) };
    const headers = url.origin === this.root.origin ? this.login : {};
    // The wait before a retry is not silence.
    const request = () => (
      restartTimer(),
      fetch(url, { ...options, headers }).finally(() => clearTimeout(timer))
    );
    let response: Response | undefined;
    try {
      response = await this.retries.of(url.host, request, signal);
      restartTimer();
      timeOuts.delete(url.host);
      if (!response.ok)
        throw failure(`${url.host} answered ${response.status}.${HINTS[response.status] ?? ''}`);
      return {
        url: new URL(response.url),
        bytes: await bytesOf(name, response.body ?? new Blob().stream(), restartTimer),
      };
    } catch (error) {
      if (error instanceof InputError || signal.aborted) throw error;
      if (!timeout.signal.aborted)
        throw failure(
          response ? `${url.host} broke off, or sent damaged data.` : await refusalOf(url, options),
        );
      timeOuts.set(url.host, (timeOuts.get(url.host) ?? 0) + 1);
      throw failure(`it timed out, after ${url.host} sent nothing for ${TIMEOUT_SECONDS} s.`);
    } finally {
      clearTimeout(timer);
      timeout.abort();
    }
  }
}

/** Browsers do not say why a request failed. If it succeeds when its answer need not be read, CORS was the cause. */
async function refusalOf(url: URL, options: RequestInit): Promise<string> {
  try {
    await fetch(url, { ...options, mode: 'no-cors', method: 'HEAD' });
    return `${url.host} does not let other pages read it (CORS). It must send the header Access-Control-Allow-Origin.`;
  } catch {
    const isMixed = location.protocol === 'https:' && url.protocol === 'http:';
    return `${url.host} could not be reached.${isMixed ? ' A page on https may not fetch from http.' : ''}`;
  }
}
