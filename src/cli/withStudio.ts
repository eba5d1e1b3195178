import { constants } from 'node:os';
import type { Page } from 'puppeteer-core';
import type { DeviceReport } from '../stage/Stage.js';
import type { Studio } from '../stage/Studio.js';
import { InputError } from '../precision/InputError.js';
import type { Async } from '../world/Offloaded.js';
import { Inbox } from './Inbox.js';
import type { BrowserOptions } from './launch.js';
import { serveApp } from './serve.js';
import { Shelf } from './Shelf.js';

export interface Session {
  readonly page: Page;
  readonly studio: Async<Studio>;
  readonly device: DeviceReport;
  readonly shelf: Shelf;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The page's Studio, called from here. Its errors keep their kind. */
function remoteStudio(page: Page, inbox: Inbox): Async<Studio> {
  const call = async (method: string, args: unknown[]) => {
    const { value, error, isInput } = await page.evaluate(
      (path, name, ...values) => window.callStudio(name, values, path),
      inbox.path,
      method,
      ...args,
    );
    if (error !== undefined) throw isInput ? new InputError(error) : new Error(error);
    return inbox.restore(value);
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
  const [inbox, shelf] = [new Inbox(), new Shelf()];
  const site = await serveApp(0, [inbox, shelf]);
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
        const { device, fault } = await page.evaluate(() => ({
          device: window.studio?.stage.device,
          fault: window.studioFault,
        }));
        if (!device) throw new Error(fault ?? 'The app did not start in this browser.');
        return task({ page, studio: remoteStudio(page, inbox), device, shelf });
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
