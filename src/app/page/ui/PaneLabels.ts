import { clamp } from '../../../common/maths.js';
import { labelAreaOf } from '../../compare/panes.js';
import { labelOf } from '../../frame/FrameDescription.js';
import type { Engine } from '../../frame/Engine.js';
import type { Store } from '../Store.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { LiveTruth } from '../LiveTruth.js';
import { showsFigures } from '../../state/state.js';
import { button, byId, element } from './dom.js';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
  readonly readouts: (() => void)[];
}

/** In pixels. In less room than this, with its margins, a strategy's name would break. */
const NARROWEST_LABEL = 130;

/**
 * Keeps a label clear of the HUD, the panel and the rail. It moves along its pane's top edge, away from the subject in the
 * middle, and goes under them only if there is no room beside them.
 */
function keepClear({ root, card }: Label): void {
  root.style.borderWidth = '0';
  const pane = root.getBoundingClientRect();
  const { bottom } = card.getBoundingClientRect();
  const room = { left: 0, right: 0, top: 0 };
  for (const node of document.querySelectorAll('#hud, #open-panel, .lil-root, #rail')) {
    const box = node.getBoundingClientRect();
    if (box.right <= pane.left || box.left >= pane.right || box.bottom <= pane.top || box.top >= bottom)
      continue;
    if (node.id === 'hud') room.left = box.right - pane.left;
    else room.right = Math.max(room.right, pane.right - box.left);
    if (node.matches('#hud, #open-panel, .lil-closed')) room.top = Math.max(room.top, box.bottom - pane.top);
  }
  const fitsBeside = room.top === 0 || pane.width - room.left - room.right >= NARROWEST_LABEL;
  root.style.borderWidth = fitsBeside ? `0 ${room.right}px 0 ${room.left}px` : `${room.top}px 0 0`;
}

/** One pane's. It is changed in place, or a click on its button could be lost between two updates. */
class Label {
  readonly name = element('b');
  readonly note = element('output');
  readonly swap = element('small');
  readonly stop: HTMLButtonElement;
  readonly card: HTMLElement;
  readonly root: HTMLElement;

  constructor(stopDrift: () => void) {
    this.stop = button('Hold still', stopDrift, 'Stop the drift, and count the wrong pixels');
    this.card = element('span', { className: 'card' }, this.name, this.note, this.swap);
    this.root = element('div', {}, this.card);
  }
}

/** Each pane's strategy and share of wrong pixels, and the wipe's divider. */
export class PaneLabels {
  private readonly divider = byId('divider');
  private readonly labels: Label[] = [];

  constructor(private readonly deps: Dependencies) {
    const { divider } = this;
    const { store } = deps;
    const moveTo = (share: number) => store.set({ wipe: Number(clamp(share, 0, 1).toFixed(3)) });
    divider.addEventListener('pointerdown', (event) => divider.setPointerCapture(event.pointerId));
    divider.addEventListener(
      'pointermove',
      (event) =>
        divider.hasPointerCapture(event.pointerId) && moveTo(event.clientX / deps.engine.canvas.clientWidth),
    );
    divider.addEventListener('keydown', (event) => {
      const step = { ArrowLeft: -0.02, ArrowRight: 0.02, Home: -1, End: 1 }[event.key];
      if (step === undefined) return;
      event.stopPropagation();
      moveTo(store.state.wipe + step);
    });
    store.onChange(() => {
      divider.hidden = store.state.layout !== 'wipe';
      divider.style.left = `calc(${store.state.wipe} * var(--canvas-width))`;
      divider.ariaValueNow = String(Math.round(100 * store.state.wipe));
      document.body.dataset.layout = store.state.layout;
      requestAnimationFrame(() => this.update());
    });
    deps.readouts.push(() => this.update());
    new ResizeObserver(() => this.update()).observe(byId('hud'));
  }

  private get awaitsStillness(): boolean {
    const { drift, lesson } = this.deps.store.state;
    return drift && lesson === 0;
  }

  private noteFor(pane: number): string {
    const { truth, loop, engine } = this.deps;
    // The figures would aim the engine, which a save is using.
    if (loop.isHeld) return '';
    const { panes, state } = loop.description;
    const figures = engine.figuresOf(panes[pane], state, truth.scores?.[pane]);
    if (figures) return figures;
    if (truth.isWorking) return 'measuring…';
    return this.awaitsStillness ? 'errors counted when still' : '';
  }

  private update(): void {
    const { labels } = this;
    const { loop, store, engine } = this.deps;
    const { width, height } = loop.description;
    const panes = showsFigures(store.state) ? loop.description.panes : [];
    for (const { root } of labels.splice(panes.length)) root.remove();
    while (labels.length < panes.length) {
      labels.push(new Label(() => store.set({ drift: false })));
      byId('panes').append(labels[labels.length - 1].root);
    }
    panes.forEach(({ strategy }, i) => {
      const area = labelAreaOf(panes[i]);
      const { root, name, note, stop, swap } = labels[i];
      name.textContent = labelOf(panes[i]);
      // A small pane leaves out what is in brackets.
      const parts = this.noteFor(i)
        .split(/( \(.*?\))/)
        .filter(Boolean);
      note.replaceChildren(
        ...parts.map((part) => (part.startsWith(' (') ? element('span', {}, part) : part)),
      );
      if (!this.awaitsStillness || panes[i].origin === 'earth') stop.remove();
      else if (!stop.isConnected) note.after(stop);
      swap.textContent = engine.gpu.formatSubstitutionOf(strategy);
      root.className = panes.length > 1 && i === store.activePane ? 'active' : '';
      const shares = {
        left: area.x / width,
        top: area.y / height,
        width: area.width / width,
        height: area.height / height,
      };
      for (const [side, share] of Object.entries(shares)) root.style.setProperty(side, `${100 * share}%`);
      keepClear(labels[i]);
    });
  }
}
