import { adviceOn, factsOf, FIGHT_FACTS } from '../../truth/describeFights.js';
import { formatPair, MAX_FIGHTS } from '../../truth/Fight.js';
import { labelOf } from '../../frame/FrameDescription.js';
import type { Scores } from '../../frame/Painter.js';
import type { Score } from '../../truth/Score.js';
import type { LocatedFight } from '../../truth/types.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { LiveTruth } from '../LiveTruth.js';
import type { Store } from '../Store.js';
import { coplanarToggle } from './coplanarButton.js';
import { button, byId, element } from './dom.js';
import type { Inspector } from './Inspector.js';

interface Dependencies {
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
  readonly inspector: Inspector;
  readonly readouts: (() => void)[];
}

/** In pixels: the radius of the ring that marks a fight. */
const RING = 9;

/** The score with only one fight's pixels marked. */
function withOnly({ pixels }: LocatedFight, score: Score): Score {
  const verdicts = new Uint8Array(score.verdicts.length);
  for (const at of pixels) verdicts[at] = score.verdicts[at];
  return { ...score, verdicts };
}

/**
 * Under the errors overlay: the active pane's fights, folded away until they are asked for. A click on one paints it
 * alone, and rings a pixel of it.
 */
export class FightList {
  private readonly root = byId<HTMLDetailsElement>('fights');
  private readonly summary = element('summary');
  private readonly list = element('div');
  private readonly advice = element('span');
  private readonly offer: HTMLElement;
  /** The score that is listed. */
  private score?: Score;
  private chosen: { readonly fight: LocatedFight; readonly alone: Score } | null = null;

  constructor(private readonly deps: Dependencies) {
    this.offer = element('p', {}, this.advice, ' ', coplanarToggle(deps.store));
    this.root.append(this.summary, this.list, this.offer);
    this.root.addEventListener('toggle', () => !this.root.open && this.chosen && this.choose(null));
    deps.readouts.push(() => this.update());
  }

  /** The same scores, with only the chosen fight marked in the one that it came from. */
  narrow(scores: Scores): Scores {
    const { chosen, score } = this;
    return chosen && scores ? scores.map((each) => (each === score ? chosen.alone : each)) : scores;
  }

  private update(): void {
    const { store, truth, loop } = this.deps;
    const { activePane } = store;
    const score = store.state.overlay === 'errors' ? truth.scores?.[activePane] : undefined;
    if (score === this.score) return;
    if (this.chosen) this.choose(null);
    this.score = score;
    const fights = score?.fights ?? [];
    this.root.hidden = fights.length === 0;
    if (this.root.hidden) return;
    const count = fights.length < MAX_FIGHTS ? fights.length : `the ${MAX_FIGHTS} worst`;
    this.summary.textContent = `Fights under ${labelOf(loop.description.panes[activePane])}: ${count}`;
    this.advice.textContent = adviceOn(fights, store.state.coplanar);
    this.offer.hidden = this.advice.textContent === '';
    const headings = ['surfaces', ...FIGHT_FACTS].map((text) => element('th', {}, text));
    const rows = fights.map((fight) => this.rowOf(fight));
    this.list.replaceChildren(element('table', {}, element('tr', {}, ...headings), ...rows));
  }

  private rowOf(fight: LocatedFight): HTMLElement {
    // Its click reaches the row; it is there for the keyboard.
    const name = button(formatPair(fight), () => {}, 'Show where');
    const onclick = () => {
      this.choose(fight === this.chosen?.fight ? null : fight);
      name.ariaPressed = String(this.chosen !== null);
    };
    const cells = [name, ...factsOf(fight)].map((cell) => element('td', {}, cell));
    return element('tr', { onclick, className: fight.visible ? '' : 'unseen' }, ...cells);
  }

  private choose(fight: LocatedFight | null): void {
    const { loop, truth, inspector } = this.deps;
    const { score } = this;
    for (const each of this.list.querySelectorAll('button')) each.ariaPressed = 'false';
    this.chosen = null;
    loop.repaint();
    inspector.close();
    // The list is redrawn only a few times a second, so its rows may be of a frame that has gone.
    const pane = score ? (truth.scores?.indexOf(score) ?? -1) : -1;
    if (!fight || !score || pane < 0) return;
    this.chosen = { fight, alone: withOnly(fight, score) };
    inspector.mark(this.pointIn(fight, score, pane));
  }

  /**
   * The middle one of the fight's pixels, of those that can be seen. A wipe hides some of a pane, and the interface some
   * of the picture. If this list hides them all, it moves to the top of the window.
   */
  private pointIn({ pixels }: LocatedFight, { width, height }: Score, pane: number) {
    const { loop } = this.deps;
    const { picture, shown } = loop.fullPanes[pane];
    const toCss = loop.cssHeight / loop.fullSize.height;
    const xOf = (at: number) => (at % width) + 0.5;
    const yOf = (at: number) => height - Math.floor(at / width) - 0.5;
    const preferring = (some: typeof pixels, test: (at: number) => boolean) =>
      some.some(test) ? some.filter(test) : some;
    const isOutside = (nodes: Iterable<Element>) => {
      const boxes = [...nodes].map((node) => node.getBoundingClientRect());
      return (at: number) => {
        const [x, y] = [(picture.x + xOf(at)) * toCss, (picture.y + yOf(at)) * toCss];
        return boxes.every(
          (box) => x < box.left - RING || x > box.right + RING || y < box.top - RING || y > box.bottom + RING,
        );
      };
    };
    const inPane = preferring(
      pixels,
      (at) => picture.x + xOf(at) >= shown.x && picture.x + xOf(at) < shown.x + shown.width,
    );
    if (!inPane.some(isOutside([this.root]))) this.root.classList.toggle('raised');
    const offList = preferring(inPane, isOutside([this.root]));
    const candidates = preferring(offList, isOutside(document.querySelectorAll('.card, .lil-root')));
    const at = candidates[candidates.length >> 1];
    return { pane, x: xOf(at) / width, y: yOf(at) / height };
  }
}
