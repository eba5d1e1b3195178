import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame, HTTPRequest, Page } from 'puppeteer-core';
import { withoutKey } from '../../content/tiles/address.js';
import { GLOBAL, type Cure, type PageApi, type Status } from '../../doctor/protocol.js';
import { printable } from '../table.js';
import { Answers } from './answers.js';
import { keysIn } from './keys.js';
import { whyNothing } from './whyNothing.js';

const POLL_MS = 200;
/** A page has loaded once nothing new has been fetched or drawn for this long. */
const QUIET_MS = 1000;
/** An examination draws a few dozen frames, which for a heavy page on a software rasteriser takes minutes. */
const EXAMINATION_MS = 300e3;
/** A page that is compiling shaders may not answer for this long. */
const LEAST_PATIENCE_MS = 10e3;
const LONGEST_ANSWER = 1e5;

/** The page has stopped answering, as against having closed or crashed. */
class HangError extends Error {}

/** A stranger's page, with our script in it. Every wait for it is bounded, and every answer checked. */
export class RemotePage {
  readonly address: string;
  private readonly answers: Answers;
  private readonly patienceMs: number;
  private readonly requests = new Set<HTTPRequest>();
  private firstError = '';
  /** When `--wait` is up. */
  private deadline = 0;
  /** The frame with the canvas that is examined. */
  private frame: Frame;

  constructor(
    readonly page: Page,
    private readonly url: URL,
    private readonly waitSeconds: number,
  ) {
    const keys = keysIn(url);
    this.address = withoutKey(url);
    this.answers = new Answers((text) => keys.reduce((rest, key) => rest.replaceAll(key, 'KEY'), text));
    this.patienceMs = Math.max(1000 * waitSeconds, LEAST_PATIENCE_MS);
    this.frame = page.mainFrame();
    // A stream of events, as dev servers keep, never finishes.
    page.on(
      'request',
      (request) => request.headers().accept !== 'text/event-stream' && this.requests.add(request),
    );
    for (const event of ['requestfinished', 'requestfailed'] as const)
      page.on(event, (request) => this.requests.delete(request));
    page.on(
      'pageerror',
      (error) => (this.firstError ||= this.answers.text(String((error as Error)?.message ?? error))),
    );
  }

  async open(): Promise<void> {
    const script = readFileSync(new URL(/* @vite-ignore */ '../doctor/page.js', import.meta.url), 'utf8');
    await this.page.evaluateOnNewDocument(script);
    const response = await this.page
      .goto(this.url.href, { waitUntil: 'domcontentloaded', timeout: this.patienceMs })
      .catch((error: Error) => {
        if (error.name === 'TimeoutError') throw this.hang(this.patienceMs);
        const reason = /net::\w+|NS_ERROR_\w+/.exec(error.message)?.[0] ?? 'no answer';
        throw new Error(`${this.address} could not be opened (${reason}). Is its server running?`);
      });
    if (response && response.status() >= 400)
      throw new Error(`${this.address} answered with HTTP ${response.status()}.`);
    this.deadline = Date.now() + 1000 * this.waitSeconds;
  }

  get isLate(): boolean {
    return Date.now() >= this.deadline;
  }

  /** Of all its frames together. The one with the largest canvas becomes the one to examine. */
  async status(): Promise<Status & { readonly unreached: number }> {
    const frames = this.page.frames();
    const all = await Promise.all(
      frames.map((frame) =>
        this.call(frame, this.patienceMs, 'status').then(
          (answer) => this.answers.status(answer),
          (error: Error) =>
            error instanceof HangError && frame === frames[0] ? Promise.reject(error) : null,
        ),
      ),
    );
    const known = all.filter((status) => status !== null);
    const [largest] = known.toSorted((a, b) => (b.canvas?.area ?? 0) - (a.canvas?.area ?? 0));
    this.frame = frames[all.indexOf(largest)] ?? frames[0];
    return {
      canvas: largest?.canvas ?? null,
      canvases: known.reduce((sum, { canvases }) => sum + canvases, 0),
      signs: known.flatMap(({ signs }) => signs),
      isLost: largest?.canvas ? largest.isLost : known.some(({ isLost }) => isLost),
      isAsked: known.some(({ isAsked }) => isAsked),
      unreached: frames.filter((frame, i) => !all[i] || frame.url().startsWith('chrome-error:')).length,
    };
  }

  /** Waits until three.js has drawn and the page has stopped loading. With `isAtOnce`, it takes the page as it is. */
  async waitForScene({ isAtOnce = false } = {}): Promise<Status> {
    for (let [draws, quietSince] = [0, Date.now()]; ; await sleep(POLL_MS)) {
      const status = await this.status();
      const [now, isLate] = [Date.now(), isAtOnce || this.isLate];
      if (this.requests.size > 0 || status.canvas?.draws !== draws) quietSince = now;
      draws = status.canvas?.draws ?? 0;
      if (status.isLost && (status.canvas || isLate))
        throw new Error(`${this.address} lost its WebGL context, so it was not examined.`);
      if (status.canvas && (isLate || now - quietSince >= QUIET_MS)) return status;
      if (!isLate) continue;
      const error = this.firstError && ` The page threw: ${printable(this.firstError, 200)}`;
      throw new Error(`${this.address} was not examined. ${whyNothing(status, this.waitSeconds)}${error}`);
    }
  }

  /** Whether the number of draws changes before `--wait` is up. It looks at least once, since an examination may outlast that. */
  async waitForChange({ canvas }: Status): Promise<boolean> {
    do {
      await sleep(POLL_MS);
      if ((await this.status()).canvas?.draws !== canvas?.draws) return true;
    } while (!this.isLate);
    return false;
  }

  async diagnose() {
    return this.answers.diagnosis(await this.call(this.frame, EXAMINATION_MS, 'diagnose'));
  }

  async tryCure(cure: Cure) {
    return this.answers.shares(await this.call(this.frame, EXAMINATION_MS, 'tryCure', cure));
  }

  async tell(method: 'mark' | 'resume' | 'showBar', message = ''): Promise<void> {
    await this.call(this.frame, this.patienceMs, method, message);
  }

  screenshot(): Promise<Uint8Array> {
    return this.within(EXAMINATION_MS, this.page.screenshot());
  }

  private async call(
    frame: Frame,
    limitMs: number,
    method: keyof PageApi,
    argument?: unknown,
  ): Promise<unknown> {
    const answer = frame.evaluate(
      (global, name, value, longest) => {
        const api = Reflect.get(window, global) as Record<string, (value: unknown) => unknown> & {
          lastCall?: unknown;
        };
        // Chromium's debugger holds a promise only weakly.
        return (api.lastCall = Promise.resolve(value)
          .then(api[name])
          .then(
            (result) => ({ result }),
            (error: Error) => ({ error: String(error?.message ?? error) }),
          )
          .then((outcome) => JSON.stringify(outcome).slice(0, longest)));
      },
      GLOBAL,
      method,
      argument,
      LONGEST_ANSWER,
    ) as Promise<string>;
    let outcome: { result?: unknown; error?: unknown };
    try {
      outcome = { ...(JSON.parse(await this.within(limitMs, answer)) as object) };
    } catch (error) {
      if (error instanceof HangError) throw error;
      throw new Error(`${this.address} closed, crashed or went elsewhere while it was being examined.`, {
        cause: error,
      });
    }
    if (outcome.error === undefined) return outcome.result;
    throw new Error(
      `${this.address} could not be examined. ${printable(this.answers.text(outcome.error), 200)}`,
    );
  }

  private within<T>(limitMs: number, task: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(this.hang(limitMs)), limitMs);
      void task.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  private hang(limitMs: number): Error {
    return new HangError(
      `${this.address} hangs: it has not answered for ${limitMs / 1000} s. If it is only slow, give a longer --wait.`,
    );
  }
}
