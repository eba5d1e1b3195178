import type { Frame } from 'puppeteer-core';

/** A call's result or its error, in a form that can leave the page. */
export interface Outcome {
  readonly value?: unknown;
  readonly error?: string;
  readonly errorName?: string;
}

/** What is called: a method of one of the page's globals. An answer of over `maxLength` characters fails the call. */
export interface PageMethod {
  readonly global: string;
  readonly method: string;
  readonly maxLength?: number;
}

/** Runs in the page, so it can use nothing from this module. */
function answer({ global, method, maxLength }: PageMethod, ...args: unknown[]): Promise<string> {
  const api = Reflect.get(window, global) as Record<string, (...args: unknown[]) => unknown>;
  const answered = Promise.resolve()
    .then(() => api[method](...args))
    .then(
      (value) => ({ value }),
      (error: Error) => ({ error: String(error?.message ?? error), errorName: error?.name }),
    )
    .then((outcome) => JSON.stringify(outcome).slice(0, maxLength));
  // Chromium's debugger holds a promise only weakly, and fails the call if it is collected as it settles.
  Reflect.set(api, 'lastCall', answered);
  return answered;
}

/** How Node calls both the headless app and the doctor's script. It rejects only if the page has gone. */
export async function callInPage(
  frame: Pick<Frame, 'evaluate'>,
  target: PageMethod,
  ...args: unknown[]
): Promise<Outcome> {
  return { ...(JSON.parse(await frame.evaluate(answer, target, ...args)) as Outcome) };
}
