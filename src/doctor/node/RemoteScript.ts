import type { Frame } from 'puppeteer-core';
import * as v from 'valibot';
import { callInPage } from '../../common/callInPage.js';
import { printable } from '../../common/printable.js';
import { answersFor, GLOBAL, type Answer, type Answers, type PageApi } from '../schema.js';

/** An examination draws a few dozen frames, which for a heavy page on a software rasteriser takes minutes. */
export const EXAMINATION_MS = 300e3;
/** In characters. Ten crops of noise fit. */
const LONGEST_ANSWER = 2e6;

/** The page has stopped answering, as against having closed or crashed. */
export class HangError extends Error {}

/** Calls our script in a stranger's page. Every wait for it is bounded, and every answer checked. */
export class RemoteScript {
  private readonly answers: Answers;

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
  ): Promise<Answer<Method>> {
    const answer = callInPage(frame, { global: GLOBAL, method, maxLength: LONGEST_ANSWER }, argument);
    const { value, error } = await this.within(limitMs, answer).catch((cause: unknown) => {
      if (cause instanceof HangError) throw cause;
      throw new Error(`${this.address} closed, crashed or went elsewhere while it was being examined.`, {
        cause,
      });
    });
    if (error === undefined) return this.parse(method, value);
    throw new Error(`${this.address} could not be examined. ${printable(this.parse('text', error), 200)}`);
  }

  parse<Name extends keyof Answers>(name: Name, value: unknown): Answer<Name> {
    const { success, output } = v.safeParse(this.answers[name], value, { abortEarly: true });
    // Valibot's own message would quote the page, keys and all.
    if (!success) throw new Error('The page gave an answer that makes no sense, so it was not examined.');
    return output as Answer<Name>;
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
