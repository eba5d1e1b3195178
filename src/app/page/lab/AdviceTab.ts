import type { Range } from '../../../library/lean.js';
import { formatDistance, formatSetting, parseDistance } from '../../../common/units.js';
import { rangeOf } from '../../frame/SceneLayout.js';
import type { Engine } from '../../frame/Engine.js';
import type { Store } from '../Store.js';
import { button, element } from '../ui/dom.js';
import { advise } from '../../compare/advise.js';
import { yieldToPage, type Tab, type LabServices } from './Tab.js';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
}

const PROMPT = 'Near and far are taken from the panel.';

/** "I must separate X at distance Y": which strategies do, on this device, and at what price. */
export class AdviceTab implements Tab {
  readonly name = 'Advice';
  readonly root = element('div');
  private readonly gap = element('input', { value: '10 cm', size: 7, name: 'gap' });
  private readonly distance = element('input', { value: '205 km', size: 9, name: 'distance' });
  private readonly table = element('table', { className: 'advice' });
  private readonly status = element('p', { className: 'status', role: 'status' }, PROMPT);
  /** The question that the table and the status answer, if they answer any. */
  private answered: string | null = null;

  constructor(
    private readonly deps: Dependencies,
    private readonly tools: LabServices,
  ) {
    const measure = element('button', {}, 'Measure');
    const form = element(
      'form',
      { className: 'row' },
      element('label', {}, 'I must separate', this.gap),
      element('label', {}, 'at', this.distance),
      measure,
    );
    form.oninput = () => this.update();
    form.onsubmit = (event) => {
      event.preventDefault();
      this.dropAnswer();
      tools.run(measure, this.status, () => this.measure());
    };
    this.root.append(form, this.status, this.table);
  }

  /** An answer goes as soon as any part of its question changes. */
  update(): void {
    if (this.answered !== null && this.answered !== this.question) this.dropAnswer();
  }

  private get range(): Range {
    const { store, engine } = this.deps;
    return rangeOf(store.state, engine.surroundings, store.activePane);
  }

  private get question(): string {
    return JSON.stringify([this.gap.value, this.distance.value, this.range]);
  }

  private dropAnswer(): void {
    if (this.answered === null) return;
    this.answered = null;
    this.table.replaceChildren();
    this.status.textContent = PROMPT;
  }

  private async measure(): Promise<string> {
    const { store, engine } = this.deps;
    // First, so that the question cannot change between its reading and its answer.
    await yieldToPage();
    this.answered = this.question;
    const { near, far } = this.range;
    const need = {
      near,
      far,
      gap: parseDistance(this.gap.value, 'The gap'),
      distance: parseDistance(this.distance.value, 'The distance'),
    };
    const advice = advise(this.tools.probe(), engine.gpu.device, need);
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
    return `${count} of ${advice.length} do it on this device, with near ${formatSetting(near)} and far ${formatSetting(far)}.`;
  }
}
