import { clamp } from '../../../common/maths.js';
import { isSameToJudge } from '../../frame/isSameToJudge.js';
import type { FrameDescription } from '../../frame/FrameDescription.js';
import type { Engine } from '../../frame/Engine.js';
import type { Store } from '../Store.js';
import type { FrameLoop, PanePoint } from '../FrameLoop.js';
import type { LiveTruth } from '../LiveTruth.js';
import { byId, closeButton, element } from './dom.js';
import { didNotLoad } from './messages.js';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
  /** Stops any tour or lesson from moving the camera off the pixel. */
  holdCamera(): void;
}

const NAIVE_EXPLANATION =
  'Under origin=earth the vertices are out of place before any depth is tested, so this pixel is not judged. Click a pane whose origin is the camera.';

/** The card keeps this far from the pixel, and from the window's edge. */
const [CLEARANCE, MARGIN] = [18, 6];

/** The card that tells what is at a pixel, with the ruler. In the lesson it takes the place of the step's figure. */
export class Inspector {
  private readonly card = byId('finding');
  private readonly marker = byId('inspected');
  /** Counts clicks and closings, so that a late answer is dropped. */
  private requests = 0;
  /** What the card and the ring tell of, or are about to. */
  private description: FrameDescription | null = null;

  constructor(private readonly deps: Dependencies) {
    // They are placed in CSS pixels, which may change while the canvas's do not.
    addEventListener('resize', () => this.close());
  }

  close(): void {
    this.requests++;
    this.description = null;
    this.card.hidden = this.marker.hidden = true;
  }

  /** After each frame. */
  closeIfStale(): void {
    if (this.description && !isSameToJudge(this.description, this.deps.loop.describeAtFullSize()))
      this.close();
  }

  async inspect(point: PanePoint | null): Promise<void> {
    const { store, truth, loop, holdCamera } = this.deps;
    if (!point || loop.isHeld) return;
    holdCamera();
    store.setActivePane(point.pane);
    // The canvas may be behind the state.
    if (!loop.isAtRest) loop.drawInFull();
    if (point.pane >= loop.description.panes.length) return;
    this.description = loop.description;
    const { strategy } = loop.description.panes[point.pane];
    const request = ++this.requests;
    if (loop.description.panes[point.pane].origin === 'earth')
      return this.showAt(
        point,
        element('h2', {}, `Jitter · ${strategy}`),
        element('p', {}, NAIVE_EXPLANATION),
      );
    const [inspection, words] = await Promise.all([
      truth.inspect(point.pane, point.x, point.y),
      import('./pixelCard.js').catch(didNotLoad('The pixel’s card')),
    ]);
    if (!inspection || !words || request !== this.requests) return;
    this.showAt(point, ...words.pixelCard(inspection, strategy, this.deps.engine.content.isOverPlanet));
  }

  /** Rings a pixel, and returns its place on the page. */
  mark(point: PanePoint): { x: number; y: number } {
    const { marker } = this;
    const { loop, engine } = this.deps;
    const { picture } = loop.description.panes[point.pane];
    const toCss = engine.canvas.clientWidth / engine.canvas.width;
    const x = (picture.x + point.x * picture.width) * toCss;
    const y = (picture.y + point.y * picture.height) * toCss;
    Object.assign(marker.style, { left: `${x}px`, top: `${y}px` });
    marker.hidden = false;
    this.description = loop.describeAtFullSize();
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
