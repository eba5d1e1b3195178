import { attempt } from '../../common/InputError.js';
import { parseSwitch } from '../state/state.js';

/** What an address says of the page itself. They are no part of the state, so no saved picture holds them. */
export interface PageOptions {
  /** Whether the page is a figure in someone else's. */
  readonly embed: boolean;
  /** Whether the tour starts by itself. */
  readonly tour: boolean;
}

/** A bad value is named in `faults`, and counts as `false`. */
export function readPageOptions(query: string): { options: PageOptions; faults: string[] } {
  const options = { embed: false, tour: false };
  const faults: string[] = [];
  for (const key of ['embed', 'tour'] as const) {
    const text = new URLSearchParams(query).getAll(key).at(-1) ?? 'false';
    attempt(
      () => (options[key] = parseSwitch(key)(text)),
      (fault) => faults.push(fault),
    );
  }
  return { options, faults };
}

/** Adds the options that are on to the link of a state. */
export const withPageOptions = (link: string, { embed, tour }: Partial<PageOptions>) =>
  link + (tour ? '&tour=true' : '') + (embed ? '&embed=true' : '');
