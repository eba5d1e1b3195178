import { isTyping } from '../../camera/FlightControls.js';
import type { Command } from './commands.js';

/** Runs each command at a press of its key, and then calls `onRun`. Keys that are held to fly are FlightControls'. */
export function bindKeys(commands: readonly Command[], onRun: () => void): void {
  addEventListener('keydown', (event) => {
    const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
    if (isTyping(event) || event.defaultPrevented || hasModifier || event.repeat) return;
    // Digits go by position too, since some layouts need Shift to type them.
    const key =
      /^Digit\d$/.test(event.code) && event.key !== '?' ? event.code.slice(5) : event.key.toLowerCase();
    commands.find((command) => command.key === key)?.run(event.shiftKey);
    onRun();
  });
}
