import type { PixelReport } from '../../truth/IdComparison.js';
import { Verdict } from '../../truth/types.js';
import { formatDistance } from '../../precision/units.js';
import type { Stage } from '../../stage/Stage.js';
import type { Store } from '../Store.js';
import type { FrameLoop, PanePoint } from '../FrameLoop.js';
import type { LiveTruth } from '../LiveTruth.js';
import { byId, closeButton, definitions, element } from './dom.js';

interface Dependencies {
  readonly stage: Stage;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
}

const HEADINGS: Record<Verdict, string> = {
  [Verdict.right]: 'Right',
  [Verdict.wrongOrder]: 'Wrong order',
  [Verdict.missing]: 'Missing geometry',
  [Verdict.undecidable]: 'Undecidable',
  [Verdict.coplanar]: 'Coplanar faces',
};

function explanation({ verdict, nearest, gap, step, coplanar }: PixelReport): string {
  if (coplanar) return 'These faces lie in one plane. No depth buffer can order them.';
  if (verdict === Verdict.undecidable)
    return 'This rasteriser’s snapping of vertices could explain this pixel, so it is not counted as wrong.';
  if (verdict === Verdict.missing)
    return 'The nearest surface was cut off by the near or far plane, or by the strategy’s own clipping.';
  if (!nearest) return 'No surface lies on this ray.';
  if (gap === Infinity) return 'Nothing lies behind it.';
  if (gap < (step ?? Infinity))
    return verdict === Verdict.right
      ? 'The gap is less than a step: this pixel is right by luck.'
      : 'The gap is less than a step.';
  return verdict === Verdict.right
    ? 'The gap is more than a step.'
    : 'The buffer could resolve this gap; the depth was wrong before it was stored.';
}

/** The card that tells what is at a pixel. */
export class Inspector {
  private readonly card = byId('finding');
  private requests = 0;
  private isOpen = false;

  constructor(private readonly deps: Dependencies) {}

  close(): void {
    this.requests++;
    if (this.isOpen) this.card.hidden = true;
    this.isOpen = false;
  }

  async inspect(point: PanePoint | null): Promise<void> {
    if (!point) return;
    const { store, truth, loop, stage } = this.deps;
    store.setActivePane(point.pane);
    // The scene is still changing, so a copy made for an earlier click would be out of date.
    if (!loop.isAtRest) truth.discard();
    const strategy = store.activeStrategy;
    const request = ++this.requests;
    const report = await truth.inspect(strategy, point.x, point.y);
    if (!loop.isAtRest) truth.discard();
    if (!report || request !== this.requests) return;

    const { verdict, nearest, other, distance, gap, step } = report;
    const rows: [string, string][] = [
      [
        'Nearest',
        nearest
          ? `${nearest}, at ${formatDistance(distance)}`
          : stage.world.drawsContentOverPlanet
            ? 'nothing of yours'
            : 'sky',
      ],
    ];
    if (other || verdict !== Verdict.right)
      rows.push([verdict === Verdict.right ? 'Behind it' : 'Drawn instead', other ?? 'nothing']);
    if (gap < Infinity) rows.push(['True gap', formatDistance(gap)]);
    if (nearest) rows.push(['Depth step', step === null ? 'none left' : formatDistance(step)]);
    const { card } = this;
    card.replaceChildren(
      closeButton(() => this.close()),
      element('h2', {}, `${HEADINGS[verdict]} · ${strategy}`),
      element('dl', {}, ...definitions(rows)),
      element(
        'p',
        {},
        !nearest && stage.world.drawsContentOverPlanet
          ? 'The planet is a backdrop here, and is not judged.'
          : explanation(report),
      ),
    );
    card.hidden = false;
    this.isOpen = true;
    const { picture } = loop.shot.panes[point.pane];
    const toCss = stage.canvas.clientWidth / stage.canvas.width;
    const beside = (at: number, size: number, room: number) =>
      Math.max(at + 14 + size > room ? at - 14 - size : at + 14, 0);
    card.style.left = `${beside((picture.x + point.x * picture.width) * toCss, card.offsetWidth, innerWidth)}px`;
    card.style.top = `${beside((picture.y + point.y * picture.height) * toCss, card.offsetHeight, innerHeight)}px`;
  }
}
