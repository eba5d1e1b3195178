import type { Probe } from '../../../library/lean.js';

/** One page of the lab. */
export interface Tab {
  readonly name: string;
  readonly root: HTMLElement;
  /** Called while it is shown, whenever the state or the camera has changed. */
  update?(): void;
}

export interface LabServices {
  probe(): Probe;
  /**
   * Runs a measurement once the earlier ones are done, and puts its conclusion, or its error, in `status`.
   * Until then the button that asked for it is disabled.
   */
  run(trigger: HTMLButtonElement, status: HTMLElement, task: () => Promise<string>): void;
}

/** Lets the page paint and take input. */
export const yieldToPage = () => new Promise((resolve) => setTimeout(resolve, 16));
