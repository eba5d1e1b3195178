import { isTyping, keyOf } from '../../camera/keyboard.js';
import type { Command } from './commands.js';

/** Runs each command at a press of its key, and then calls `onRun`. Keys that are held to fly are FlightControls'. */
export function bindKeys(commands: readonly Command[], onRun: () => void): void {
  addEventListener('keydown', (event) => {
    const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
    if (isTyping(event) || event.defaultPrevented || hasModifier || event.repeat) return;
    const key = keyOf(event);
    commands.find((command) => command.key === key)?.run(event.shiftKey);
    onRun();
  });
}
