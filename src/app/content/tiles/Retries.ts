/** Too Many Requests, and Service Unavailable. */
const BUSY = [429, 503];
const MAX_RETRIES = 3;
/** The waits for one file may come to this many seconds. */
const MAX_SECONDS = 30;
/** After this many files in a row stayed busy, a server gets no more retries until it answers, or every tile would wait its turn to fail. */
const MAX_GIVEN_UP = 6;

/** Retry-After is a number of seconds or a date. A server on another origin has to expose it for us to see it. */
function secondsAskedFor({ headers }: Response): number | null {
  const text = headers.get('Retry-After')?.trim() ?? '';
  const seconds = /^\d+$/.test(text) ? Number(text) : (Date.parse(text) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? null : Math.max(seconds, 0);
}

function pause(seconds: number, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = () => (clearTimeout(timer), reject(signal.reason as Error));
    const timer = setTimeout(() => (signal.removeEventListener('abort', abort), resolve()), 1000 * seconds);
    signal.addEventListener('abort', abort, { once: true });
  });
}

/** Asks a busy server again: when it says to, or else after 1, 2 and 4 seconds. */
export class Retries {
  private readonly givenUp = new Map<string, number>();

  /** The first answer that is not "busy", or else the last. */
  async of(host: string, request: () => Promise<Response>, signal: AbortSignal): Promise<Response> {
    for (let retries = 0, waited = 0; ; retries++) {
      const response = await request();
      if (!BUSY.includes(response.status)) {
        this.givenUp.delete(host);
        return response;
      }
      const seconds = secondsAskedFor(response) ?? 2 ** retries;
      const givenUp = this.givenUp.get(host) ?? 0;
      waited += seconds;
      if (retries === MAX_RETRIES || waited > MAX_SECONDS || givenUp >= MAX_GIVEN_UP) {
        this.givenUp.set(host, givenUp + 1);
        return response;
      }
      await response.body?.cancel();
      await pause(seconds, signal);
    }
  }
}
