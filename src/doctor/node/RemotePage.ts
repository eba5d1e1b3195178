import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame, HTTPRequest, Page } from 'puppeteer-core';
import { InputError } from '../../common/InputError.js';
import { withoutKey } from '../../common/withoutKey.js';
import type { DriverFacts, Status } from '../schema.js';
import { printable } from '../../common/printable.js';
import { keysIn } from './keys.js';
import { logIn, whyNotOpened } from './login.js';
import { EXAMINATION_MS, HangError, RemoteScript } from './RemoteScript.js';
import { whyNothing, whyRefused } from './whyNothing.js';

const POLL_MS = 200;
/** A page has loaded once nothing new has been fetched or drawn for this long. */
const QUIET_MS = 1000;
/** A page of another kind is given this long to bring in a WebGLRenderer after all. */
const REFUSAL_MS = 2000;
/** A page that is compiling shaders may not answer for this long. */
const MIN_PATIENCE_MS = 10e3;

/** Of all a page's frames together. */
export interface PageStatus extends Status {
  /** Those in which three.js has drawn a scene, the one with the most draws first. */
  readonly drawing: readonly Frame[];
  readonly unreached: number;
}

/** A stranger's page, with our script in it: opens it, and follows its loading. */
export class RemotePage {
  readonly address: string;
  readonly script: RemoteScript;
  readonly patienceMs: number;
  private readonly requests = new Set<HTTPRequest>();
  private firstError = '';
  /** When `--wait` is up. */
  private deadline = 0;

  constructor(
    readonly tab: Page,
    private readonly url: URL,
    private readonly waitSeconds: number,
  ) {
    this.address = withoutKey(url);
    const keys = keysIn(url);
    this.script = new RemoteScript(this.address, keys);
    // A login or a redirection may lead to an address with keys of its own.
    tab.on('framenavigated', (frame) => {
      if (/^https?:/.test(frame.url()))
        keys.push(...keysIn(new URL(frame.url())).filter((key) => !keys.includes(key)));
    });
    this.patienceMs = Math.max(1000 * waitSeconds, MIN_PATIENCE_MS);
    // A stream of events, as dev servers keep, never finishes. Nor is the end of a worker's blob reported.
    const canFinish = (request: HTTPRequest) =>
      request.url().startsWith('http') && request.headers().accept !== 'text/event-stream';
    tab.on('request', (request) => canFinish(request) && this.requests.add(request));
    for (const event of ['requestfinished', 'requestfailed'] as const)
      tab.on(event, (request) => this.requests.delete(request));
    tab.on(
      'pageerror',
      (error) => (this.firstError ||= this.script.parse('text', String((error as Error)?.message ?? error))),
    );
  }

  /** Returns what the driver does, which is measured before the page is opened. */
  async open(): Promise<DriverFacts> {
    const { tab, url, script } = this;
    const code = readFileSync(new URL(/* @vite-ignore */ '../doctor/page.js', import.meta.url), 'utf8');
    await tab.evaluate(code);
    const device = await script.call(tab.mainFrame(), 'device');
    await tab.evaluateOnNewDocument(code);
    // Not even for DOMContentLoaded, which one script that never arrives would hold up for good.
    const response = await tab
      .goto(await logIn(tab, url), { waitUntil: [], timeout: this.patienceMs })
      .catch((error: Error) => {
        throw error.name === 'TimeoutError'
          ? script.hang(this.patienceMs)
          : new Error(`${this.address} ${whyNotOpened(url, error)}`);
      });
    if (response && response.status() >= 400)
      throw new Error(`${this.address} ${whyNotOpened(url, response.status())}`);
    this.restartWait();
    return device;
  }

  get isLate(): boolean {
    return Date.now() >= this.deadline;
  }

  /** How many of its requests have had no whole answer. */
  get pendingRequests(): number {
    return this.requests.size;
  }

  /** Waits for an element to show in any frame, and clicks it. `--wait` then starts again. */
  async click(selector: string): Promise<void> {
    const quoted = `--click "${printable(selector)}"`;
    const clickIn = async (frame: Frame) => {
      const element = await frame.$(selector);
      if (!(await element?.isVisible())) return false;
      await element?.click();
      return true;
    };
    const failed = (error: Error) => {
      if (error instanceof HangError) throw error;
      if (/not a valid selector|SyntaxError/.test(String(error)))
        throw new InputError(`${quoted} is not a CSS selector.`);
      // The frame may be loading or gone.
      return false;
    };
    // A button is often there before its listener is.
    await this.waitForQuiet();
    do {
      for (const frame of this.tab.frames())
        if (await this.script.within(this.patienceMs, clickIn(frame)).catch(failed))
          return this.restartWait();
      await sleep(POLL_MS);
    } while (!this.isLate);
    throw new Error(`${quoted} matched nothing visible within ${this.waitSeconds} s.`);
  }

  async status(): Promise<PageStatus> {
    const frames = this.tab.frames();
    const all = await Promise.all(
      frames.map((frame) =>
        this.script.call(frame, 'status', undefined, this.patienceMs).then(
          (status) => ({ ...status, frame }),
          (error: Error) =>
            error instanceof HangError && frame === frames[0] ? Promise.reject(error) : null,
        ),
      ),
    );
    const known = all.filter((status) => status !== null).sort((a, b) => b.draws - a.draws);
    const sumOf = (key: 'canvases' | 'draws' | 'motion') =>
      known.reduce((sum, status) => sum + status[key], 0);
    return {
      canvases: sumOf('canvases'),
      draws: sumOf('draws'),
      motion: sumOf('motion'),
      foreign: known.flatMap(({ foreign }) => foreign),
      signs: known.flatMap(({ signs }) => signs),
      oldRevision: Math.max(0, ...known.map(({ oldRevision }) => oldRevision)),
      isLost: known.some(({ isLost }) => isLost),
      isExamineRequested: known.some(({ isExamineRequested }) => isExamineRequested),
      drawing: known.filter(({ canvases }) => canvases > 0).map(({ frame }) => frame),
      unreached: frames.filter((frame, i) => !all[i] || frame.url().startsWith('chrome-error:')).length,
    };
  }

  /** Waits until three.js has drawn and the page has stopped loading. With `isAtOnce`, as under `--open`, it takes the page as it is. */
  async waitForScene({ isAtOnce = false } = {}): Promise<PageStatus> {
    for (let [draws, quietSince] = [0, Date.now()]; ; await sleep(POLL_MS)) {
      const status = await this.status();
      const [now, isLate] = [Date.now(), isAtOnce || this.isLate];
      if (this.requests.size > 0 || status.draws !== draws) quietSince = now;
      draws = status.draws;
      if (status.isLost && isLate)
        throw new Error(`${this.address} lost its WebGL context, so it was not examined.`);
      if (status.canvases > 0 && !status.isLost && (isLate || now - quietSince >= QUIET_MS)) return status;
      const refusal = whyRefused(status);
      if (!isLate && !(refusal && now - quietSince >= REFUSAL_MS)) continue;
      const error = this.firstError && ` The page threw: ${printable(this.firstError, 200)}`;
      throw new Error(
        `${this.address} was not examined. ${refusal ?? whyNothing(status, this.waitSeconds, isAtOnce)}${error}`,
      );
    }
  }

  /** The page's status once something has moved, or null if nothing has when `--wait` is up. It looks at least once, since an examination may outlast that. */
  async waitForChange(before: PageStatus): Promise<PageStatus | null> {
    do {
      await sleep(POLL_MS);
      const status = await this.status();
      const hasNewParts =
        status.canvases !== before.canvases ||
        status.isLost ||
        (status.draws !== before.draws && this.requests.size > 0);
      if (hasNewParts) return this.waitForScene();
      if (status.motion !== before.motion || status.draws !== before.draws) return status;
    } while (!this.isLate);
    return null;
  }

  screenshot(): Promise<Uint8Array> {
    return this.script.within(EXAMINATION_MS, this.tab.screenshot());
  }

  private async waitForQuiet(): Promise<void> {
    for (let since = Date.now(); Date.now() - since < QUIET_MS && !this.isLate; await sleep(POLL_MS))
      if (this.requests.size > 0) since = Date.now();
  }

  private restartWait(): void {
    this.deadline = Date.now() + 1000 * this.waitSeconds;
  }
}
