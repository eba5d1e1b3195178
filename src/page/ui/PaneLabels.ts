import { isContentView } from '../../camera/views.js';
import { formatScore } from '../../truth/Score.js';
import { clamp } from '../../common/maths.js';
import type { Stage } from '../../stage/Stage.js';
import type { Store } from '../Store.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { LiveTruth } from '../LiveTruth.js';
import { showsFigures } from '../../state/state.js';
import { byId, element } from './dom.js';

interface Dependencies {
  readonly stage: Stage;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
  readonly readouts: (() => void)[];
}

const CLEARANCE = 6;

/** Moves a label down until it is clear of the HUD and the folded panel. An open panel is the user's choice to cover it. */
function keepClear(label: HTMLElement): void {
  const obstacles = [...document.querySelectorAll('#hud, .lil-root.lil-closed')].map((node) =>
    node.getBoundingClientRect(),
  );
  const { left, right, top, height } = label.getBoundingClientRect();
  let clearTop = top;
  for (const box of obstacles.sort((a, b) => a.top - b.top)) {
    const overlaps =
      box.left < right && box.right > left && box.top < clearTop + height && box.bottom > clearTop;
    if (overlaps) clearTop = box.bottom + CLEARANCE;
  }
  label.style.marginTop = `${clearTop - top}px`;
}

/** Each pane's strategy and share of wrong pixels, and the wipe's divider. */
export class PaneLabels {
  private readonly divider = byId('divider');

  constructor(private readonly deps: Dependencies) {
    const { divider } = this;
    const { store } = deps;
    const moveTo = (share: number) => store.set({ wipe: Number(clamp(share, 0, 1).toFixed(3)) });
    divider.addEventListener('pointerdown', (event) => divider.setPointerCapture(event.pointerId));
    divider.addEventListener(
      'pointermove',
      (event) =>
        divider.hasPointerCapture(event.pointerId) && moveTo(event.clientX / deps.stage.canvas.clientWidth),
    );
    divider.addEventListener('keydown', (event) => {
      const step = { ArrowLeft: -0.02, ArrowRight: 0.02, Home: -1, End: 1 }[event.key];
      if (step === undefined) return;
      event.stopPropagation();
      moveTo(store.state.wipe + step);
    });
    store.onChange(() => {
      divider.hidden = store.state.layout !== 'wipe';
      divider.style.left = `calc(${store.state.wipe} * var(--stage-width))`;
      divider.ariaValueNow = String(Math.round(100 * store.state.wipe));
      document.body.dataset.layout = store.state.layout;
      requestAnimationFrame(() => this.update());
    });
    deps.readouts.push(() => this.update());
    const observer = new ResizeObserver(() => this.update());
    for (const obstacle of document.querySelectorAll('#hud, .lil-root')) observer.observe(obstacle);
  }

  private noteFor(pane: number): string {
    const { truth, store } = this.deps;
    const score = truth.scores?.[pane];
    if (!score)
      return truth.isWorking
        ? 'measuring…'
        : store.state.drift && store.state.lesson === 0
          ? 'counted when still'
          : '';
    return formatScore(score, isContentView(store.state.view));
  }

  private update(): void {
    const { loop, store, stage } = this.deps;
    const { width, height } = loop.shot;
    const panes = showsFigures(store.state) ? loop.shot.panes : [];
    byId('panes').replaceChildren(
      ...panes.map(({ shown, strategy }, i) => {
        const swap = stage.gpu.swapUnder(strategy);
        const label = element(
          'span',
          { className: 'card' },
          element('b', {}, strategy),
          element('output', {}, this.noteFor(i)),
          swap && element('small', {}, swap),
        );
        const pane = element(
          'div',
          { className: panes.length > 1 && i === store.activePane ? 'active' : '' },
          label,
        );
        const shares = {
          left: shown.x / width,
          top: shown.y / height,
          width: shown.width / width,
          height: shown.height / height,
        };
        for (const [name, share] of Object.entries(shares)) pane.style.setProperty(name, `${100 * share}%`);
        return pane;
      }),
    );
    for (const label of byId('panes').querySelectorAll<HTMLElement>('.card')) keepClear(label);
  }
}
