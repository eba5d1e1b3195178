import { isTyping, keyOf } from '../../camera/keyboard.js';
import type { Command } from './commands.js';

/**
 * A dropdown that was opened with the mouse keeps the focus if nothing is chosen, and fires no event to say so. So its
 * next letter or digit is handed to the picture. Someone who came to it by keyboard keeps their place.
 */
function passOnFromDropdowns(picture: HTMLElement): void {
  let clicked: EventTarget | null = null;
  addEventListener('pointerdown', ({ target }) => (clicked = target), true);
  addEventListener('focusout', ({ target }) => target === clicked && (clicked = null), true);
  const passOn = (event: KeyboardEvent) => {
    if (!(clicked instanceof HTMLSelectElement) || event.target !== clicked || event.key.length > 1) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    picture.focus();
    picture.dispatchEvent(new KeyboardEvent('keydown', event));
  };
  addEventListener('keydown', passOn, true);
}

/** Runs each command at a press of its key, and then calls `onRun`. Keys that are held to fly are FlightControls'. */
export function bindKeys(picture: HTMLElement, commands: readonly Command[], onRun: () => void): void {
  passOnFromDropdowns(picture);
  addEventListener('keydown', (event) => {
    const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
    if (isTyping(event) || event.defaultPrevented || hasModifier || event.repeat) return;
    const key = keyOf(event);
    commands.find((command) => key !== '' && command.key === key)?.run(event.shiftKey);
    onRun();
  });
}
