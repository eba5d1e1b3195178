import { clamp } from '../../common/maths.js';
import { TOLERANCE_EXPLANATION } from '../../truth/describeFights.js';
import type { PixelReport } from '../../truth/IdComparison.js';
import { LEAST_GAP, Verdict } from '../../truth/types.js';
import { formatDistance } from '../../precision/units.js';
import { isSameToJudge } from '../../stage/isSameToJudge.js';
import type { Shot } from '../../stage/Shot.js';
import type { Stage } from '../../stage/Stage.js';
import type { Store } from '../Store.js';
import type { FrameLoop, PanePoint } from '../FrameLoop.js';
import type { LiveTruth } from '../LiveTruth.js';
import { byId, closeButton, definitions, element } from './dom.js';
import { showMessage } from './messages.js';

interface Dependencies {
  readonly stage: Stage;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
  /** Stops any tour or lesson from moving the camera off the pixel. */
  holdCamera(): void;
}

const HEADINGS: Record<Verdict, string> = {
  [Verdict.right]: 'Right',
  [Verdict.wrongOrder]: 'Wrong order',
  [Verdict.missing]: 'Missing geometry',
  [Verdict.undecidable]: 'Undecidable',
  [Verdict.coplanar]: 'Coplanar faces',
};

const NAIVE_EXPLANATION =
  'Under origin=earth the vertices are out of place before any depth is tested, so this pixel is not judged. Click a pane whose origin is the camera.';

function explanation({ verdict, nearest, gap, step, coplanar, isWithinTolerance }: PixelReport): string {
  if (isWithinTolerance) return TOLERANCE_EXPLANATION;
  if (coplanar)
    return 'These faces lie in one plane. No depth buffer can order them; with Later face wins, in the panel, their order does.';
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

function factsOf(
  { verdict, nearest, other, distance, gap, step, coplanar }: PixelReport,
  isBackdrop: boolean,
) {
  const nothing = isBackdrop ? 'nothing of yours' : 'sky';
  const rows: [string, string][] = [
    ['Nearest', nearest ? `${nearest}, at ${formatDistance(distance)}` : nothing],
  ];
  if (other || verdict !== Verdict.right)
    rows.push([verdict === Verdict.right ? 'Behind it' : 'Drawn instead', other ?? 'nothing']);
  if (gap < Infinity)
    rows.push(['True gap', coplanar || gap < LEAST_GAP * distance ? 'none' : formatDistance(gap)]);
  if (nearest) rows.push(['Depth step', step === null ? 'none left' : formatDistance(step)]);
  return rows;
}

/** The card keeps this far from the pixel, and from the window's edge. */
const [CLEARANCE, MARGIN] = [18, 6];

/** The card that tells what is at a pixel, with the ruler. In the lesson it takes the place of the step's figure. */
export class Inspector {
  private readonly card = byId('finding');
  private readonly marker = byId('inspected');
  /** Counts clicks and closings, so that a late answer is dropped. */
  private requests = 0;
  /** What the card and the ring tell of, or are about to. */
  private shot: Shot | null = null;

  constructor(private readonly deps: Dependencies) {
    // They are placed in CSS pixels, which may change while the canvas's do not.
    addEventListener('resize', () => this.close());
  }

  close(): void {
    this.requests++;
    this.shot = null;
    this.card.hidden = this.marker.hidden = true;
  }

  /** After each frame. */
  closeIfStale(): void {
    if (this.shot && !isSameToJudge(this.shot, this.deps.loop.shotInFull())) this.close();
  }

  async inspect(point: PanePoint | null): Promise<void> {
    if (!point) return;
    const { store, truth, loop, holdCamera } = this.deps;
    holdCamera();
    store.setActivePane(point.pane);
    // The canvas may be behind the state.
    if (!loop.isAtRest) loop.drawInFull();
    if (point.pane >= loop.shot.panes.length) return;
    this.shot = loop.shot;
    const strategy = store.activeStrategy;
    const request = ++this.requests;
    if (loop.shot.panes[point.pane].origin === 'earth')
      return this.showAt(
        point,
        element('h2', {}, `Jitter · ${strategy}`),
        element('p', {}, NAIVE_EXPLANATION),
      );
    const [inspection, diagrams] = await Promise.all([
      truth.inspect(point.pane, point.x, point.y),
      import('../diagrams/PixelRuler.js').catch((error: Error) =>
        showMessage(`The ruler did not load (${error.message}). Reload the page to try again.`),
      ),
    ]);
    if (!inspection || request !== this.requests) return;

    const { verdict, nearest, other } = inspection;
    const isBackdrop = !nearest && this.deps.stage.content.isOverPlanet;
    const ruler = nearest && diagrams && new diagrams.PixelRuler({ ...inspection, names: [nearest, other] });
    this.showAt(
      point,
      element('h2', {}, `${HEADINGS[verdict]} · ${strategy}`),
      element('dl', {}, ...definitions(factsOf(inspection, isBackdrop))),
      ruler ? ruler.root : '',
      element(
        'p',
        {},
        isBackdrop ? 'The planet is a backdrop here, and is not judged.' : explanation(inspection),
      ),
    );
  }

  /** Rings a pixel, and returns its place on the page. */
  mark(point: PanePoint): { x: number; y: number } {
    const { marker } = this;
    const { loop, stage } = this.deps;
    const { picture } = loop.shot.panes[point.pane];
    const toCss = stage.canvas.clientWidth / stage.canvas.width;
    const x = (picture.x + point.x * picture.width) * toCss;
    const y = (picture.y + point.y * picture.height) * toCss;
    Object.assign(marker.style, { left: `${x}px`, top: `${y}px` });
    marker.hidden = false;
    this.shot = loop.shotInFull();
    return { x, y };
  }

  private showAt(point: PanePoint, ...parts: (Node | string)[]): void {
    const { card } = this;
    card.replaceChildren(
      closeButton(() => this.close()),
      ...parts,
    );
    const { x, y } = this.mark(point);
    card.hidden = false;

    const figure = document.querySelector('.in-lesson #lesson .figure');
    if (figure) {
      figure.before(card);
      card.scrollIntoView({ block: 'nearest' });
      return;
    }
    document.body.append(card);
    const beside = (at: number, size: number, room: number) => {
      const start = at + CLEARANCE + size > room ? at - CLEARANCE - size : at + CLEARANCE;
      return `${clamp(start, MARGIN, room - size - MARGIN)}px`;
    };
    card.style.left = beside(x, card.offsetWidth, innerWidth);
    card.style.top = beside(y, card.offsetHeight, innerHeight);
  }
}
