import type { Frame } from 'puppeteer-core';
import { GLOBAL, type PageApi } from '../schema.js';
import { printable } from '../../cli/table.js';
import { answersFor } from './answers.js';

/** An examination draws a few dozen frames, which for a heavy page on a software rasteriser takes minutes. */
export const EXAMINATION_MS = 300e3;
/** In characters. Ten crops of noise fit. */
const LONGEST_ANSWER = 2e6;

/** The page has stopped answering, as against having closed or crashed. */
export class HangError extends Error {}

type Answers = ReturnType<typeof answersFor>;

/** Calls our script in a stranger's page. Every wait for it is bounded, and every answer checked. */
export class RemoteScript {
  readonly answers: Answers;

  /** `keys` are the secrets that must not come back in anything that the page says. */
  constructor(
    private readonly address: string,
    keys: readonly string[],
  ) {
    this.answers = answersFor((text) => keys.reduce((rest, key) => rest.replaceAll(key, 'KEY'), text));
  }

  async call<Method extends keyof PageApi>(
    frame: Frame,
    method: Method,
    argument?: Parameters<PageApi[Method]>[0],
    limitMs = EXAMINATION_MS,
  ): Promise<ReturnType<Answers[Method]>> {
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
      method as string,
      argument as unknown,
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
    if (outcome.error === undefined)
      return this.answers[method](outcome.result) as ReturnType<Answers[Method]>;
    throw new Error(
      `${this.address} could not be examined. ${printable(this.answers.text(outcome.error), 200)}`,
    );
  }

  within<T>(limitMs: number, task: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(this.hang(limitMs)), limitMs);
      void task.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  hang(limitMs: number): Error {
    return new HangError(
      `${this.address} hangs: it has not answered for ${limitMs / 1000} s. If it is only slow, give a longer --wait.`,
    );
  }
}
