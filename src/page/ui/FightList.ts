import { formatGap, formatPair } from '../../truth/Fight.js';
import { formatDistance } from '../../precision/units.js';
import { formatShare, type Score } from '../../truth/Score.js';
import type { LocatedFight } from '../../truth/types.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { LiveTruth } from '../LiveTruth.js';
import type { Store } from '../Store.js';
import { button, byId, element } from './dom.js';
import type { Inspector } from './Inspector.js';

interface Dependencies {
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
  readonly inspector: Inspector;
  readonly readouts: (() => void)[];
}

const MOST_ROWS = 4;

/** The score with only one fight's pixels marked. */
function withOnly({ pixels }: LocatedFight, score: Score): Score {
  const verdicts = new Uint8Array(score.verdicts.length);
  for (const at of pixels) verdicts[at] = score.verdicts[at];
  return { ...score, verdicts };
}

/** Under the errors overlay: the worst fights of the active pane. A click on one paints it alone, and rings a pixel of it. */
export class FightList {
  private readonly root = byId('fights');
  private score?: Score;
  private chosen: LocatedFight | null = null;

  constructor(private readonly deps: Dependencies) {
    deps.readouts.push(() => this.update());
  }

  private update(): void {
    const { store, truth } = this.deps;
    const score = store.state.overlay === 'errors' ? truth.scores?.[store.activePane] : undefined;
    if (score === this.score) return;
    this.score = score;
    if (this.chosen) this.choose(null);
    const rows = score?.fights.slice(0, MOST_ROWS).map((fight) => this.rowOf(fight)) ?? [];
    const headings = [`Fights under ${store.activeStrategy}`, 'gap', 'distance', 'cause', 'share'].map(
      (text) => element('th', {}, text),
    );
    this.root.hidden = rows.length === 0;
    this.root.replaceChildren(element('table', {}, element('tr', {}, ...headings), ...rows));
  }

  private rowOf(fight: LocatedFight): HTMLElement {
    // Its click reaches the row; it is there for the keyboard.
    const name = button(formatPair(fight), () => {}, 'Show where');
    const facts = [formatGap(fight), formatDistance(fight.distance), fight.cause, formatShare(fight.share)];
    const onclick = () => {
      this.choose(fight === this.chosen ? null : fight);
      for (const each of this.root.querySelectorAll('button'))
        each.ariaPressed = String(each === name && this.chosen !== null);
    };
    return element('tr', { onclick }, ...[name, ...facts].map((cell) => element('td', {}, cell)));
  }

  private choose(fight: LocatedFight | null): void {
    const { store, loop, truth, inspector } = this.deps;
    const { score } = this;
    this.chosen = fight;
    loop.scores = truth.scores;
    loop.repaint();
    inspector.close();
    if (!fight || !score) return;
    loop.scores = truth.scores?.with(store.activePane, withOnly(fight, score)) ?? null;
    inspector.mark(this.pointIn(fight, score));
  }

  /** The middle one of the fight's pixels. A wipe hides some of a pane, so those that show are preferred. */
  private pointIn({ pixels }: LocatedFight, { width, height }: Score) {
    const pane = this.deps.store.activePane;
    const { picture, shown } = this.deps.loop.fullPanes[pane];
    const isShown = (at: number) => {
      const x = picture.x + (at % width);
      return x >= shown.x && x < shown.x + shown.width;
    };
    const candidates = pixels.some(isShown) ? pixels.filter(isShown) : pixels;
    const at = candidates[candidates.length >> 1];
    return { pane, x: ((at % width) + 0.5) / width, y: 1 - (Math.floor(at / width) + 0.5) / height };
  }
}
