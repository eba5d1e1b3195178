import type { Engine } from '../../frame/Engine.js';
import type { FrameLoop } from '../FrameLoop.js';
import { element } from './dom.js';

interface Dependencies {
  readonly engine: Engine;
  readonly loop: FrameLoop;
}

/** The lens is this many CSS pixels wide, and shows this many of the picture's. */
const SIDE = 160;
const PIXELS = 32;

/** Shows the pixels under the cursor enlarged, at the same place in every pane. */
export class Magnifier {
  isOn = false;
  private readonly lenses: HTMLCanvasElement[] = [];
  private at = { x: 0.5, y: 0.5 };

  constructor(private readonly deps: Dependencies) {
    deps.engine.canvas.addEventListener('pointermove', (event) => {
      this.at = deps.loop.locate(event.clientX, event.clientY) ?? this.at;
      this.draw();
    });
  }

  toggle(): void {
    this.isOn = !this.isOn;
    this.draw();
  }

  draw(): void {
    const { lenses, at } = this;
    const { loop, engine } = this.deps;
    const { canvas } = engine;
    const count = this.isOn ? loop.description.panes.length : 0;
    while (lenses.length > count) lenses.pop()?.remove();
    if (count === 0) return;
    while (lenses.length < count)
      lenses.push(
        document.body.appendChild(element('canvas', { className: 'lens', width: PIXELS, height: PIXELS })),
      );
    const isWipe = loop.description.state.layout === 'wipe';
    const toCss = canvas.clientWidth / canvas.width;
    lenses.forEach((lens, i) => {
      const { picture } = loop.description.panes[i];
      const x = Math.floor(picture.x + at.x * picture.width);
      const y = Math.floor(picture.y + at.y * picture.height);
      const copy = () => {
        const context = lens.getContext('2d');
        context?.clearRect(0, 0, PIXELS, PIXELS);
        context?.drawImage(canvas, PIXELS / 2 - x, PIXELS / 2 - y);
      };
      if (isWipe) this.withPaneAt(i, x, y, copy);
      else copy();
      const left = x * toCss + (isWipe ? (i - 1) * (SIDE + 4) + 2 : -SIDE / 2);
      lens.style.translate = `${left}px ${y * toCss - SIDE / 2}px`;
    });
  }

  /** A wipe shows only one strategy under the cursor, so the other is drawn there for a moment. */
  private withPaneAt(pane: number, x: number, y: number, read: () => void): void {
    const { loop, engine } = this.deps;
    const { description, scores } = loop;
    const patch = (limits: { x: number; width: number }) => {
      const left = Math.max(x - PIXELS / 2, limits.x);
      return {
        x: left,
        y: y - PIXELS / 2,
        width: Math.max(Math.min(x + PIXELS / 2, limits.x + limits.width) - left, 0),
        height: PIXELS,
      };
    };
    const other = description.panes[1 - pane];
    const shown = patch(other.shown);
    if (shown.width === 0) return read();
    engine.painter.drawPane(description, pane, shown, scores);
    read();
    engine.painter.drawPane(description, 1 - pane, shown, scores);
  }
}
