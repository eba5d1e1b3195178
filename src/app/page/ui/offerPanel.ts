import { byId } from './dom.js';
import { didNotLoad } from './messages.js';
import type { Panel } from './Panel.js';

/** The panel loads when it is first asked for. Until then a plain button stands in its place. */
export function offerPanel(deps: ConstructorParameters<typeof Panel>[0]): void {
  const button = byId('open-panel');
  button.hidden = false;
  const open = () =>
    void import('./Panel.js').then(({ Panel }) => {
      button.remove();
      new Panel(deps);
    }, didNotLoad('The panel'));
  button.addEventListener('click', open, { once: true });
}
