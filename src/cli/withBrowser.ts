import { constants } from 'node:os';
import type { Page } from 'puppeteer-core';
import type { BrowserOptions } from './launch.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const died = () =>
  new Error(
    'The browser closed unexpectedly. It may have run out of memory: try a smaller --size, or another --gl.',
  );

/**
 * Runs a task on a page of a fresh browser, and leaves no browser behind however that ends.
 * On a signal, `onInterrupt` runs and the process exits.
 */
export async function withBrowser<T>(
  options: BrowserOptions,
  task: (page: Page) => Promise<T>,
  onInterrupt?: () => void,
): Promise<T> {
  const interrupt = (signal: NodeJS.Signals) => {
    console.error('\nplanet-depth: interrupted.');
    try {
      onInterrupt?.();
    } catch (error) {
      console.error(`planet-depth: ${(error as Error).message}`);
    }
    // On exit the browser is killed and its profile removed: see Profile.
    process.exit(128 + constants.signals[signal]);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    // Loaded only now, so that commands that need no browser start quickly.
    const { launch } = await import('./launch.js');
    const browser = await launch(options);
    try {
      const page = (options.window && (await browser.pages())[0]) || (await browser.newPage());
      const death = new Promise<never>((_, reject) => {
        // A window is the user's to close.
        if (!options.window) browser.once('disconnected', () => reject(died()));
        page.once('error', () => reject(died()));
      });
      return await Promise.race([death, task(page)]);
    } catch (error) {
      throw !browser.connected || (error as Error).name === 'TargetCloseError' ? died() : error;
    } finally {
      if (browser.connected) await browser.close();
      else browser.process()?.kill('SIGKILL');
    }
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
