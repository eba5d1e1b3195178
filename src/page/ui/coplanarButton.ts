import type { Store } from '../Store.js';
import { button } from './dom.js';

/** For a message about coplanar faces. */
export const cureButton = (store: Store) =>
  Object.assign(
    button('Let the later face win', () => store.set({ coplanar: 'last' })),
    { className: 'action' },
  );

/** Switches `coplanar` on and off, and says which it will do. */
export function coplanarToggle(store: Store): HTMLButtonElement {
  const toggle = button('', () => store.set({ coplanar: store.state.coplanar === 'last' ? 'off' : 'last' }));
  const update = () =>
    (toggle.textContent = store.state.coplanar === 'last' ? 'Let them fight' : 'Let the later face win');
  store.onChange(update);
  update();
  return toggle;
}
