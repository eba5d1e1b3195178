import { byId, closeButton, element } from './dom.js';

const NOTE_MS = 12000;
const MOST = 6;

/** Shows a message. A fault stays until it is closed; a note goes by itself. Its `action` closes it too. */
export function showMessage(text: string, kind: 'fault' | 'note' = 'fault', action?: HTMLElement): void {
  const list = byId('messages');
  for (const earlier of list.children) if (earlier.childNodes[1]?.textContent === text) earlier.remove();
  const message = element('p', { className: `card ${kind}` }, text, action ?? '');
  action?.addEventListener('click', () => message.remove());
  message.prepend(closeButton(() => message.remove()));
  list.append(message);
  if (list.children.length > MOST) list.children[0].remove();
  if (kind === 'note') setTimeout(() => message.remove(), NOTE_MS);
}
