import { formatScore } from '../../compare/Score.js';
import { clamp } from '../../world/maths.js';
import type { App } from '../App.js';
import { byId, element } from './dom.js';

/** Each pane's strategy and share of wrong pixels, and the wipe's divider. */
export class PaneLabels {
  private readonly divider = byId('divider');

  constructor(private readonly app: App) {
    const { divider } = this;
    const { store } = app;
    const moveTo = (share: number) => store.set({ wipe: Number(clamp(share, 0, 1).toFixed(3)) });
    divider.addEventListener('pointerdown', (event) => divider.setPointerCapture(event.pointerId));
    divider.addEventListener(
      'pointermove',
      (event) => divider.hasPointerCapture(event.pointerId) && moveTo(event.clientX / innerWidth),
    );
    divider.addEventListener('keydown', (event) => {
      const step = { ArrowLeft: -0.02, ArrowRight: 0.02, Home: -1, End: 1 }[event.key];
      if (step === undefined) return;
      event.stopPropagation();
      moveTo(store.state.wipe + step);
    });
    store.onChange(() => {
      divider.hidden = store.state.layout !== 'wipe';
      divider.style.left = `${100 * store.state.wipe}%`;
      divider.ariaValueNow = String(Math.round(100 * store.state.wipe));
      document.body.dataset.layout = store.state.layout;
      requestAnimationFrame(() => this.update());
    });
    app.readouts.push(() => this.update());
  }

  private noteFor(pane: number): string {
    const { truth, store } = this.app;
    const score = truth.scores?.[pane];
    if (!score) return truth.isWorking ? 'measuring…' : store.state.drift ? 'counted when still' : '';
    return formatScore(score);
  }

  private update(): void {
    const { loop, store, stage } = this.app;
    const { layout, overlay } = store.state;
    const { width, height } = stage.canvas;
    const panes = layout === 'single' && overlay !== 'errors' ? [] : loop.shot.panes;
    byId('panes').replaceChildren(
      ...panes.map(({ shown }, i) => {
        const label = element(
          'span',
          { className: 'card' },
          element('b', {}, loop.shot.strategies[i]),
          element('output', {}, this.noteFor(i)),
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
  }
}
