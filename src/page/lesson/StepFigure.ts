import { rangeAt, shownStrategies } from '../../state/state.js';
import type { Diagram } from '../diagrams/Diagram.js';
import type { Store } from '../Store.js';
import { coplanarToggle } from '../ui/coplanarButton.js';
import { button, element } from '../ui/dom.js';
import { DIAGRAMS } from './figures.js';
import { recipesFor } from './recipes.js';
import { stepChart } from './stepChart.js';
import { STEPS } from './steps.js';

function codeBlock(code: string): HTMLElement {
  const text = element('pre', { tabIndex: 0 }, code);
  const copy = button('Copy', () => {
    // Without a secure context there is no clipboard, but the text can still be selected for the user.
    getSelection()?.selectAllChildren(text);
    void navigator.clipboard?.writeText(code).then(
      () => (copy.textContent = 'Copied'),
      () => {},
    );
  });
  return element('div', { className: 'code' }, text, copy);
}

/** What stands under a step's words: its diagram, with the real chart as a second tab, or its code. */
export class StepFigure {
  readonly root = element('div', { className: 'figure' });
  private readonly holder = element('div');
  private readonly tabs = element('div', { className: 'tabs' });
  private readonly cure: HTMLElement;
  private diagram: Diagram | undefined;
  private showsChart = false;
  /** What the figure was last drawn from. */
  private drawnFor = '';

  constructor(private readonly store: Store) {
    const tab = (name: string, showsChart: boolean) =>
      button(name, () => {
        this.showsChart = showsChart;
        this.update();
      });
    this.cure = Object.assign(coplanarToggle(store), { className: 'primary' });
    this.tabs.append(tab('A 5-bit toy', false), tab('The real buffer', true));
  }

  /** Starts the open step's figure afresh. */
  reset(): void {
    const { lesson } = this.store.state;
    this.diagram = DIAGRAMS[lesson]?.();
    this.showsChart = false;
    this.drawnFor = '';
    this.tabs.hidden = !STEPS[lesson - 1]?.hasChart;
    this.root.replaceChildren(
      this.tabs,
      ...(STEPS[lesson - 1]?.hasSwitch ? [this.cure] : []),
      ...(this.diagram ? [this.diagram.root] : []),
      this.holder,
    );
    this.update();
  }

  update(): void {
    const { diagram, showsChart } = this;
    const { state, activeStrategy } = this.store;
    const { altitude } = state.camera;
    const [strategies, range] = [shownStrategies(state), rangeAt(state, altitude)];
    const key = JSON.stringify([strategies, activeStrategy, range, showsChart, state.coplanar]);
    if (key === this.drawnFor) return;
    this.drawnFor = key;
    [...this.tabs.children].forEach((tab, i) => (tab.ariaPressed = String(showsChart === (i === 1))));
    if (diagram) diagram.root.hidden = showsChart;
    diagram?.follow?.({ strategies, near: range.near, altitude, laterWins: state.coplanar === 'last' });
    this.holder.replaceChildren(
      ...(showsChart ? [stepChart(strategies, range)] : []),
      ...(STEPS[state.lesson - 1]?.hasCode ? recipesFor(activeStrategy).map(codeBlock) : []),
    );
  }
}
