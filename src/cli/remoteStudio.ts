import type { Page } from 'puppeteer-core';
import type { Recorder } from '../app/clip/Recorder.js';
import { InputError } from '../common/InputError.js';
import type { Async } from '../common/WorkerProxy.js';
import type { Handle } from '../app/headless/main.js';
import type { OpenView } from '../app/headless/OpenView.js';
import type { Studio } from '../app/headless/Studio.js';
import type { Sweep } from '../app/headless/Sweep.js';
import type { UploadRoute } from './UploadRoute.js';

/** An object that stays in the page. `close` lets the page forget it, and the pictures that it holds. */
export type Remote<T> = Async<T> & { close(): Promise<void> };

/** The page's Studio, called from here. */
export interface RemoteStudio extends Async<Omit<Studio, 'open' | 'startSweep' | 'startClip'>> {
  open(...args: Parameters<Studio['open']>): Promise<Remote<OpenView>>;
  startSweep(...args: Parameters<Studio['startSweep']>): Promise<Remote<Sweep>>;
  startClip(...args: Parameters<Studio['startClip']>): Promise<Remote<Recorder>>;
}

/** The other end is src/app/headless/main.ts. Errors keep their kind. */
export function remoteStudio(page: Page, uploads: UploadRoute): RemoteStudio {
  async function call(handle: Handle, method: string, args: unknown[]): Promise<unknown> {
    const { value, error, isInput } = await page.evaluate(
      (target, path, name, ...values) => window.callStudio(target, name, values, path),
      handle,
      uploads.path,
      method,
      ...args,
    );
    if (error !== undefined) throw isInput ? new InputError(error) : new Error(error);
    return uploads.restore(value);
  }

  /** Every method but those in `own` is called in the page. */
  function proxyFor<T>(handle: Handle, own: Record<string, unknown>): T {
    const get = (_: object, method: string) =>
      method in own ? own[method] : (...args: unknown[]) => call(handle, method, args);
    return new Proxy({}, { get }) as T;
  }

  async function callForObject(method: string, args: unknown[]): Promise<unknown> {
    const handle = (await call(null, method, args)) as Handle;
    const close = () => page.evaluate((target) => window.releaseHandle(target), handle);
    // `await` would take a proxy with a `then` for a promise.
    return proxyFor(handle, { close, then: undefined });
  }

  return proxyFor(null, {
    open: (...args: unknown[]) => callForObject('open', args),
    startSweep: (...args: unknown[]) => callForObject('startSweep', args),
    startClip: (...args: unknown[]) => callForObject('startClip', args),
  });
}
