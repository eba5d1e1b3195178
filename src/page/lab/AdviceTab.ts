import { formatDistance, parseDistance } from '../../precision/units.js';
import { rangeOf } from '../../stage/Setup.js';
import type { Stage } from '../../stage/Stage.js';
import type { Store } from '../Store.js';
import { button, element } from '../ui/dom.js';
import { advise } from '../../compare/advise.js';
import { yieldToPage, type Tab, type LabServices } from './Tab.js';

interface Dependencies {
  readonly stage: Stage;
  readonly store: Store;
}

/** "I must separate X at distance Y": which strategies do, on this device, and at what price. */
export class AdviceTab implements Tab {
  readonly name = 'Advice';
  readonly root = element('div');
  private readonly gap = element('input', { value: '10 cm', size: 7, name: 'gap' });
  private readonly distance = element('input', { value: '205 km', size: 9, name: 'distance' });
  private readonly table = element('table');

  constructor(
    private readonly deps: Dependencies,
    private readonly tools: LabServices,
  ) {
    const status = element(
      'p',
      { className: 'status', role: 'status' },
      'Near and far are taken from the panel.',
    );
    const form = element(
      'form',
      { className: 'row' },
      element('label', {}, 'I must separate', this.gap),
      element('label', {}, 'at', this.distance),
      element('button', {}, 'Measure'),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      void tools.run(status, () => this.measure());
    };
    this.root.append(form, this.table, status);
  }

  private async measure(): Promise<string> {
    const { store, stage } = this.deps;
    const { near, far } = rangeOf(store.state, stage.surroundings);
    const need = {
      near,
      far,
      gap: parseDistance(this.gap.value, 'The gap'),
      distance: parseDistance(this.distance.value, 'The distance'),
    };
    await yieldToPage();
    const advice = advise(this.tools.probe(), stage.gpu.device, need);
    const row = (tag: 'th' | 'td', cells: (Node | string)[]) =>
      element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
    this.table.replaceChildren(
      row('th', ['strategy', 'does it', 'smallest gap', 'gives up']),
      ...advice.map(({ strategy, separates, measured, costs }) =>
        row('td', [
          button(strategy, () => store.setStrategy(strategy), 'Use it in the scene'),
          separates ? '✓ yes' : 'no',
          measured === null ? 'never' : formatDistance(measured),
          costs.join('; ') || 'nothing',
        ]),
      ),
    );
    const count = advice.filter(({ separates }) => separates).length;
    return `${count} of ${advice.length} do it on this device, with near ${formatDistance(near)} and far ${formatDistance(far)}.`;
  }
}
