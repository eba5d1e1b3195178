import type { Probe } from '../../depth/Probe.js';

/** One page of the lab. */
export interface Tab {
  readonly name: string;
  readonly root: HTMLElement;
  /** Called while it is shown, whenever the state or the camera has changed. */
  update?(): void;
}

export interface LabServices {
  probe(): Probe;
  /** Runs one measurement at a time, and puts its conclusion, or its error, in `status`. */
  run(status: HTMLElement, task: () => Promise<string>): Promise<void>;
}

/** Lets the page paint and take input. */
export const yieldToPage = () => new Promise((resolve) => setTimeout(resolve, 16));
