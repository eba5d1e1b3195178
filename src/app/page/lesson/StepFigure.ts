import { nearOf, rangeAt, shownStrategies, type State } from '../../state/state.js';
import type { Diagram } from '../diagrams/Diagram.js';
import { TOY_BITS } from '../diagrams/toyTicks.js';
import type { Store } from '../Store.js';
import { button, element } from '../ui/dom.js';
import { startOf } from './facts.js';
import { DIAGRAMS } from './figures.js';
import { recipesFor, SUMMARY } from './recipes.js';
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

const summary = () =>
  element(
    'section',
    { className: 'summary' },
    element('h3', {}, 'Take it home'),
    ...SUMMARY.map(([cause, sign, code]) =>
      element('p', {}, element('b', {}, `${cause}. `), `${sign} `, element('code', {}, code)),
    ),
  );

/** Whether two cameras differ in nothing but their height and their lens. */
const standsAlike = (a: State, b: State) =>
  a.view === b.view &&
  (['latitude', 'longitude', 'heading', 'pitch'] as const).every((key) => a.camera[key] === b.camera[key]);

/** What stands under a step's words: its diagram, with the real chart as a second tab, or its code. */
export class StepFigure {
  readonly root = element('div', { className: 'figure' });
  private readonly holder = element('div');
  private readonly tabs = element('div', { className: 'tabs' });
  /** The open step, as it starts. */
  private start!: State;
  private diagram: Diagram | undefined;
  private showsChart = false;
  /** What the diagram, and the chart or the code, were last drawn from. */
  private followed = '';
  private drawnFor = '';

  constructor(private readonly store: Store) {
    const tab = (name: string, showsChart: boolean) =>
      button(name, () => {
        this.showsChart = showsChart;
        this.update();
      });
    this.tabs.append(tab(`A ${TOY_BITS}-bit toy`, false), tab('The real buffer', true));
  }

  /** Starts the open step's figure afresh. */
  reset(): void {
    const { lesson } = this.store.state;
    this.start = startOf(lesson);
    this.diagram = DIAGRAMS[lesson]?.(this.start, this.store);
    this.showsChart = false;
    this.followed = this.drawnFor = '';
    this.tabs.hidden = !STEPS[lesson - 1]?.hasChart;
    this.root.replaceChildren(this.tabs, ...(this.diagram ? [this.diagram.root] : []), this.holder);
    this.update();
  }

  update(): void {
    const { diagram, showsChart } = this;
    const { state, activeStrategy } = this.store;
    const { altitude } = state.camera;
    // Only diagrams that stay over the sea read this near, and there the altitude is the height.
    const strategies = shownStrategies(state);
    const ranges = strategies.map((_, pane) =>
      rangeAt({ near: nearOf(state, pane), far: state.far }, altitude),
    );
    const situation = {
      strategies,
      near: ranges[0].near,
      altitude,
      isInPlace: standsAlike(state, this.start),
      laterWins: state.coplanar === 'last',
    };
    const followed = JSON.stringify(situation);
    if (followed !== this.followed) diagram?.follow?.(situation);
    this.followed = followed;
    // Apart from the diagram, so that flying does not take away the selection or the focus in a block of code.
    const key = JSON.stringify([strategies, activeStrategy, ranges, showsChart]);
    if (key === this.drawnFor) return;
    this.drawnFor = key;
    [...this.tabs.children].forEach((tab, i) => (tab.ariaPressed = String(showsChart === (i === 1))));
    if (diagram) diagram.root.hidden = showsChart;
    this.holder.replaceChildren(
      ...(showsChart ? [stepChart(strategies, ranges)] : []),
      ...(STEPS[state.lesson - 1]?.hasCode ? recipesFor(activeStrategy).map(codeBlock) : []),
      ...(STEPS[state.lesson - 1]?.hasSummary ? [summary()] : []),
    );
  }
}
