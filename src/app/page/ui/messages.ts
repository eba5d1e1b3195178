import { byId, closeButton, element } from './dom.js';

const NOTE_MS = 12000;
const MOST = 6;

/** `opening` is for a link or a file that would not open, and `refusal` for a change that was not taken. */
export type Topic = 'opening' | 'refusal';

export interface MessageOptions {
  /** A fault stays until it is closed, or its cause goes. A note also goes by itself. Progress looks like a note, but stays. Default: `fault`. */
  readonly kind?: 'fault' | 'note' | 'progress';
  /** It replaces the last message on this topic. */
  readonly topic?: Topic;
  /** Whether its cause is still there. */
  holds?(): boolean;
  /** A button, which closes it too. */
  readonly action?: HTMLElement;
}

const optionsOf = new WeakMap<Element, MessageOptions & { readonly text: string }>();

function removeIf(test: (options: MessageOptions & { readonly text: string }) => boolean): void {
  for (const message of [...byId('messages').children]) {
    const options = optionsOf.get(message);
    if (options && test(options)) message.remove();
  }
}

export function showMessage(text: string, options: MessageOptions = {}): void {
  const { kind = 'fault', topic, action } = options;
  const list = byId('messages');
  removeIf((earlier) => earlier.text === text || (topic !== undefined && earlier.topic === topic));
  const message = element('p', { className: `card ${kind === 'fault' ? kind : 'note'}` }, text, action ?? '');
  optionsOf.set(message, { ...options, text });
  action?.classList.add('action');
  action?.addEventListener('click', () => message.remove());
  message.prepend(closeButton(() => message.remove()));
  list.append(message);
  if (list.children.length > MOST) list.children[0].remove();
  if (kind === 'note') setTimeout(() => message.remove(), NOTE_MS);
}

/** For a part of the page that is loaded on demand. */
export const didNotLoad = (part: string) => (error: Error) =>
  showMessage(`${part} did not load (${error.message}). Reload the page to try again.`);

export const clearMessage = (topic: Topic) => removeIf((each) => each.topic === topic);

/** Removes those whose causes have gone. */
export const clearStaleMessages = () => removeIf(({ holds }) => holds?.() === false);
