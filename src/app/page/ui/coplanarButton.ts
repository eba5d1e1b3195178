import type { Store } from '../Store.js';
import { button } from './dom.js';
import { showMessage, type MessageOptions } from './messages.js';

/** Tells of coplanar faces and offers the switch, for as long as that is off. */
export function showCoplanarNotice(text: string, store: Store, options: MessageOptions): void {
  const holds = () => store.state.coplanar === 'off' && options.holds?.() !== false;
  const action = button('Let the later face win', () => store.set({ coplanar: 'last' }));
  if (holds()) showMessage(text, { ...options, holds, action });
}

/** Switches `coplanar` on and off, and says which it will do. */
export function coplanarToggle(store: Store): HTMLButtonElement {
  const toggle = button('', () => store.set({ coplanar: store.state.coplanar === 'last' ? 'off' : 'last' }));
  const update = () =>
    (toggle.textContent = store.state.coplanar === 'last' ? 'Let them fight' : 'Let the later face win');
  store.onChange(update);
  update();
  return toggle;
}
