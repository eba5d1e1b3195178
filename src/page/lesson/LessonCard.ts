import { isTyping } from '../../camera/FlightControls.js';
import { rangeAt, shownStrategies } from '../../stage/state.js';
import type { Store } from '../Store.js';
import { button, byId, closeButton, element } from '../ui/dom.js';
import './lesson.css';
import { recipesFor } from './recipes.js';
import { stepChart } from './stepChart.js';
import { STEPS } from './steps.js';

const TURNS: Record<string, number | undefined> = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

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

/** The open step's words, its chart or code, and the way to the next. It loads when the lesson is first opened. */
export class LessonCard {
  private readonly root = byId('lesson');
  private readonly words = element('div', { className: 'words', ariaLive: 'polite' });
  private readonly figure = element('div', { className: 'figure' });
  private readonly back = button('← Back', () => this.turn(-1));
  private readonly next = Object.assign(
    button('', () => this.turn(1)),
    { className: 'primary' },
  );
  private readonly dots: HTMLButtonElement[];
  private shown = { step: 0, figure: '' };

  constructor(
    private readonly store: Store,
    readouts: (() => void)[],
  ) {
    this.dots = STEPS.map(({ title }, i) =>
      Object.assign(
        button('', () => store.setLesson(i + 1), title),
        { ariaLabel: `Step ${i + 1}: ${title}` },
      ),
    );
    const replay = button(
      'Replay',
      () => store.setLesson(store.state.lesson),
      'Back to the start of this step',
    );
    this.root.append(
      closeButton(() => store.setLesson(0)),
      element('div', { className: 'body' }, this.words, this.figure),
      element(
        'nav',
        { ariaLabel: 'Steps' },
        this.back,
        replay,
        element('span', { className: 'dots' }, ...this.dots),
        this.next,
      ),
    );
    // While capturing, so that these arrows do not also turn the camera.
    addEventListener('keydown', this.onKey, true);
    store.onChange(() => this.update());
    readouts.push(() => this.update());
    this.update();
  }

  private readonly onKey = (event: KeyboardEvent) => {
    const isElsewhere = isTyping(event) || (event.target as HTMLElement).matches?.('#divider, pre');
    if (!this.store.state.lesson || isElsewhere || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === 'Escape' && byId('finding').hidden) this.store.setLesson(0);
    const by = TURNS[event.key];
    if (!by) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat && STEPS[this.store.state.lesson - 1 + by]) this.turn(by);
  };

  /** Past the last step, the lesson closes. */
  private turn(by: number): void {
    this.store.setLesson((this.store.state.lesson + by) % (STEPS.length + 1));
  }

  private update(): void {
    const { state, activeStrategy } = this.store;
    const step = STEPS[state.lesson - 1];
    this.root.hidden = !step;
    document.body.classList.toggle('in-lesson', Boolean(step));
    if (!step) return;
    const figure = JSON.stringify([state.lesson, state.strategy, activeStrategy, state.near, state.far]);
    if (figure !== this.shown.figure) {
      this.figure.replaceChildren(
        ...(step.hasChart ? [stepChart(shownStrategies(state), rangeAt(state, state.camera.altitude))] : []),
        ...(step.hasCode ? recipesFor(activeStrategy).map(codeBlock) : []),
      );
    }
    if (state.lesson !== this.shown.step) {
      this.words.replaceChildren(
        element('h2', {}, element('small', {}, `${state.lesson} / ${STEPS.length}`), step.title),
        element('p', {}, step.text),
        ...(step.formula ? [element('code', {}, step.formula)] : []),
        element('p', { className: 'try' }, element('b', {}, 'Try '), step.tryThis),
      );
      this.back.disabled = state.lesson === 1;
      this.next.textContent = state.lesson < STEPS.length ? 'Next →' : 'Explore';
      this.dots.forEach((dot, i) => (dot.ariaCurrent = i + 1 === state.lesson ? 'step' : null));
    }
    this.shown = { step: state.lesson, figure };
  }
}
