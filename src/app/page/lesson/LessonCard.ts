import { isTyping } from '../../camera/keyboard.js';
import { VIEWS } from '../../camera/views.js';
import { formatSpec, parseSpec, precisionModel } from '../../../library/lean.js';
import type { Gpu } from '../../frame/Gpu.js';
import { shownStrategies } from '../../state/state.js';
import type { Store } from '../Store.js';
import { coplanarToggle } from '../ui/coplanarButton.js';
import { button, byId, element } from '../ui/dom.js';
import './lesson.css';
import { StepFigure } from './StepFigure.js';
import { STEPS } from './steps.js';

const TURNS: Record<string, number | undefined> = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

/** A swapped format is mentioned if it makes the step at the subject this many times finer. */
const NOTABLE_GAIN = 16;

/** So that no line ends between a number and its unit. */
const keepUnits = (text: string) => text.replace(/(\d) (?=[ck]?m\b)/g, '$1\u00a0');

/** The open step's words, its figure, and the way to the next. It loads when the lesson is first opened. */
export class LessonCard {
  private readonly root = byId('lesson');
  private readonly words = element('div', { className: 'words', ariaLive: 'polite' });
  private readonly notice = element('p', { className: 'notice' });
  private readonly tryThis = element('p', { className: 'try' });
  private readonly figure: StepFigure;
  private readonly body = element('div', { className: 'body' });
  private readonly strategies = byId('strategies');
  private readonly pageTitle = document.title;
  private readonly back = button('← Back', () => this.turn(-1));
  private readonly next = Object.assign(
    button('', () => this.turn(1)),
    { className: 'primary' },
  );
  /** The buttons that a Try may need. */
  private readonly tools: Record<string, HTMLElement | undefined>;
  private readonly dots: HTMLButtonElement[];

  constructor(
    private readonly store: Store,
    private readonly gpu: Gpu,
    embed: boolean,
  ) {
    this.figure = new StepFigure(store);
    this.body.append(this.words, this.notice, this.figure.root);
    this.tools = {
      switch: coplanarToggle(store),
      lab: button('Open the lab', () => store.set({ chart: 'absolute' })),
    };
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
    replay.className = 'replay';
    this.root.append(
      this.body,
      this.tryThis,
      element(
        'nav',
        { ariaLabel: 'Steps', className: 'steps' },
        this.back,
        replay,
        // In words, since the only × in the card is to be that of a clicked pixel.
        button('Close', () => store.setLesson(0), 'Leave the lesson'),
        element('span', { className: 'dots' }, ...this.dots),
        this.next,
      ),
    );
    // While capturing, so that these arrows do not also turn the camera. An embedded step leads to no other.
    if (!embed) addEventListener('keydown', this.onKey, true);
    store.onChange((changed) => (changed.includes('lesson') ? this.open() : this.follow()));
    store.onMove(() => this.follow());
    this.open();
  }

  private readonly onKey = (event: KeyboardEvent) => {
    const isElsewhere = isTyping(event) || (event.target as HTMLElement).matches?.('[role=slider], pre');
    if (!this.store.state.lesson || isElsewhere || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === 'Escape') this.closeTopmost();
    const by = TURNS[event.key];
    if (!by) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat && STEPS[this.store.state.lesson - 1 + by]) this.turn(by);
  };

  /** A pixel's card and a menu close themselves. */
  private closeTopmost(): void {
    if (!byId('finding').hidden || document.querySelector(':popover-open')) return;
    if (this.store.state.chart === 'none') this.store.setLesson(0);
    else this.store.set({ chart: 'none' });
  }

  /** Past the last step, the lesson closes. */
  private turn(by: number): void {
    this.store.setLesson((this.store.state.lesson + by) % (STEPS.length + 1));
  }

  private follow(): void {
    if (!this.store.state.lesson) return;
    this.figure.update();
    this.noteSwaps();
  }

  /** A step's words are about the formats that it asks for, which a driver may swap. */
  private noteSwaps(): void {
    const { gpu, store, notice } = this;
    gpu.probeFormats();
    const { view, far } = store.state;
    const stepOf = (spec: string) =>
      precisionModel(spec, { near: VIEWS[view].near, far }).step(Math.min(VIEWS[view].range, far / 2));
    const isAffected = (text: string) => {
      const spec = parseSpec(text);
      const format = gpu.depth.storedAs[spec.format] ?? spec.format;
      return (
        (stepOf(text) ?? Infinity) > NOTABLE_GAIN * (stepOf(formatSpec({ ...spec, format })) ?? Infinity)
      );
    };
    const swaps = new Set(
      shownStrategies(store.state)
        .filter(isAffected)
        .map((spec) => gpu.formatSubstitutionOf(spec)),
    );
    const text =
      swaps.size > 0
        ? `On this device ${[...swaps].join(', and ')}, so the picture may not bear this out.`
        : '';
    if (text !== notice.textContent) notice.textContent = text;
  }

  /** Shows the open step from its start, or hides the card. */
  private open(): void {
    const { lesson } = this.store.state;
    const step = STEPS[lesson - 1];
    this.root.hidden = !step;
    document.body.classList.toggle('in-lesson', Boolean(step));
    document.title = step ? `${step.title} · ${this.pageTitle}` : this.pageTitle;
    // Above the card's own buttons, so that Next stays in one place whether the strategies show or not.
    if (step && !this.root.contains(this.strategies)) this.tryThis.after(this.strategies);
    if (!step) byId('menus').before(this.strategies);
    this.figure.reset();
    if (!step) return;
    this.words.replaceChildren(
      element('h2', {}, element('small', {}, `${lesson} / ${STEPS.length}`), step.title),
      element('p', {}, keepUnits(step.text)),
      ...(step.formula ? [element('code', {}, step.formula)] : []),
    );
    const { needs = [] } = step;
    this.tryThis.replaceChildren(
      element('b', {}, 'Try '),
      step.tryThis,
      ...needs.flatMap((name) => this.tools[name] ?? []),
    );
    this.root.classList.toggle('needs-strategies', needs.includes('strategies'));
    this.noteSwaps();
    this.body.scrollTop = 0;
    this.back.disabled = lesson === 1;
    this.next.textContent = lesson < STEPS.length ? 'Next →' : 'Explore';
    this.dots.forEach((dot, i) => (dot.ariaCurrent = i + 1 === lesson ? 'step' : null));
  }
}
