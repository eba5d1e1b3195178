import type { Page } from 'puppeteer-core';
import type { Recorder } from '../app/clip/Recorder.js';
import { callInPage } from '../common/callInPage.js';
import { InputError } from '../common/InputError.js';
import type { Async } from '../common/WorkerProxy.js';
import type { ObjectId } from '../app/headless/main.js';
import type { OpenView } from '../app/headless/OpenView.js';
import type { HeadlessApp } from '../app/headless/HeadlessApp.js';
import type { Sweep } from '../app/headless/Sweep.js';
import type { UploadRoute } from './UploadRoute.js';

/** An object that stays in the page. `close` lets the page forget it, and the pictures that it holds. */
export type Remote<T> = Async<T> & { close(): Promise<void> };

/** The page's HeadlessApp, called from here. */
export interface RemoteHeadlessApp extends Async<Omit<HeadlessApp, 'open' | 'startSweep' | 'startClip'>> {
  open(...args: Parameters<HeadlessApp['open']>): Promise<Remote<OpenView>>;
  startSweep(...args: Parameters<HeadlessApp['startSweep']>): Promise<Remote<Sweep>>;
  startClip(...args: Parameters<HeadlessApp['startClip']>): Promise<Remote<Recorder>>;
}

/** The other end is src/app/headless/main.ts. Errors keep their kind. */
export function remoteHeadlessApp(page: Page, uploads: UploadRoute): RemoteHeadlessApp {
  async function call(id: ObjectId, method: string, args: unknown[]): Promise<unknown> {
    const target = { global: 'headlessCalls', method: 'call' };
    const { value, error, errorName } = await callInPage(page, target, id, method, uploads.path, ...args);
    if (error !== undefined) throw errorName === 'InputError' ? new InputError(error) : new Error(error);
    return uploads.restore(value);
  }

  /** Every method but those in `own` is called in the page. */
  function proxyFor<T>(id: ObjectId, own: Record<string, unknown>): T {
    const get = (_: object, method: string) =>
      method in own ? own[method] : (...args: unknown[]) => call(id, method, args);
    return new Proxy({}, { get }) as T;
  }

  async function callForObject(method: string, args: unknown[]): Promise<unknown> {
    const id = (await call(null, method, args)) as ObjectId;
    const close = () => callInPage(page, { global: 'headlessCalls', method: 'release' }, id);
    // `await` would take a proxy with a `then` for a promise.
    return proxyFor(id, { close, then: undefined });
  }

  return proxyFor(null, {
    open: (...args: unknown[]) => callForObject('open', args),
    startSweep: (...args: unknown[]) => callForObject('startSweep', args),
    startClip: (...args: unknown[]) => callForObject('startClip', args),
  });
}
