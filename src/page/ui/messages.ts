import { byId, closeButton, element } from './dom.js';

const NOTE_MS = 12000;
const MOST = 6;

/** Shows a message. A fault stays until it is closed; a note goes by itself. */
export function showMessage(text: string, kind: 'fault' | 'note' = 'fault'): void {
  const list = byId('messages');
  for (const earlier of list.children) if (earlier.lastChild?.textContent === text) earlier.remove();
  const message = element('p', { className: `card ${kind}` }, text);
  message.prepend(closeButton(() => message.remove()));
  list.append(message);
  if (list.children.length > MOST) list.children[0].remove();
  if (kind === 'note') setTimeout(() => message.remove(), NOTE_MS);
}
