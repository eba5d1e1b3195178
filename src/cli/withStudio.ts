import { constants } from 'node:os';
import type { Page } from 'puppeteer-core';
import type { DeviceReport } from '../stage/Stage.js';
import type { Studio } from '../stage/Studio.js';
import { InputError } from '../precision/InputError.js';
import type { Async } from '../common/WorkerProxy.js';
import { UploadRoute } from './UploadRoute.js';
import type { BrowserOptions } from './launch.js';
import { serveApp } from './serve.js';
import { FolderRoute } from './FolderRoute.js';

export interface Session {
  readonly page: Page;
  readonly studio: Async<Studio>;
  readonly device: DeviceReport;
  readonly folderRoute: FolderRoute;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The page's Studio, called from here. Its errors keep their kind. */
function remoteStudio(page: Page, uploads: UploadRoute): Async<Studio> {
  const call = async (method: string, args: unknown[]) => {
    const { value, error, isInput } = await page.evaluate(
      (path, name, ...values) => window.callStudio(name, values, path),
      uploads.path,
      method,
      ...args,
    );
    if (error !== undefined) throw isInput ? new InputError(error) : new Error(error);
    return uploads.restore(value);
  };
  return new Proxy({} as Async<Studio>, {
    get:
      (_, method: string) =>
      (...args: unknown[]) =>
        call(method, args),
  });
}

/**
 * Runs a task against the app in a browser, and leaves no browser behind however that ends.
 * On a signal, `onInterrupt` runs and the process exits.
 */
export async function withStudio<T>(
  options: BrowserOptions,
  task: (session: Session) => Promise<T>,
  onInterrupt?: () => void,
): Promise<T> {
  const interrupt = (signal: NodeJS.Signals) => {
    console.error('\nplanet-depth: interrupted.');
    onInterrupt?.();
    // On exit puppeteer kills the browser's whole process group.
    process.exit(128 + constants.signals[signal]);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  const [uploads, folderRoute] = [new UploadRoute(), new FolderRoute()];
  const site = await serveApp(0, [uploads, folderRoute]);
  try {
    // Loaded only now, so that commands that need no browser start quickly.
    const { launch } = await import('./launch.js');
    const browser = await launch(options);
    const died = () =>
      new Error(
        'The browser closed unexpectedly. It may have run out of memory: try a smaller --size, or another --gl.',
      );
    try {
      const page = await browser.newPage();
      const death = new Promise<never>((_, reject) => {
        browser.once('disconnected', () => reject(died()));
        page.once('error', () => reject(died()));
      });
      const work = async () => {
        await page.goto(`${site.url}capture.html`, { timeout: 0 });
        const { hasStarted, fault } = await page.evaluate(() => ({
          hasStarted: window.studio !== undefined,
          fault: window.studioFault,
        }));
        if (!hasStarted) throw new Error(fault ?? 'The app did not start in this browser.');
        const studio = remoteStudio(page, uploads);
        return task({ page, studio, device: await studio.deviceReport(), folderRoute });
      };
      return await Promise.race([death, work()]);
    } catch (error) {
      throw !browser.connected || (error as Error).name === 'TargetCloseError' ? died() : error;
    } finally {
      if (browser.connected) await browser.close();
      else browser.process()?.kill('SIGKILL');
    }
  } finally {
    site.close();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
