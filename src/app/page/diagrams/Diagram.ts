import { element } from '../ui/dom.js';
import './diagrams.css';
import { Handle, type HandleOptions } from './Handle.js';
import { svg } from './svg.js';

/** Every diagram is this wide in its own units, and is scaled to fit. */
export const WIDTH = 340;

/** A diagram has a row for each pane, up to this many. More would not fit beside the lesson's text. */
export const MAX_ROWS = 2;

/** What a diagram in the lesson may follow. */
export interface Situation {
  /** The spec of each pane. */
  readonly strategies: readonly string[];
  readonly near: number;
  readonly altitude: number;
  /** Whether the camera stands and looks as the step had it, at whatever height. */
  readonly isInPlace: boolean;
  /** Whether coplanar faces are ordered. */
  readonly laterWins: boolean;
}

/** A drawing with handles, and under it its result in words. */
export abstract class Diagram {
  readonly root: HTMLElement;
  /** Whether the reader has moved a handle, which ends any motion that the diagram showed. */
  protected isTouched = false;
  private readonly picture = svg('svg', { role: 'group' });
  private readonly marks = svg('g', { 'aria-hidden': 'true' });
  private readonly words = element('figcaption');
  private readonly handles: Handle[] = [];

  constructor(title: string) {
    this.picture.ariaLabel = title;
    this.picture.append(this.marks);
    this.root = element('figure', { className: 'diagram' }, this.picture, this.words);
  }

  follow?(situation: Situation): void;

  protected abstract draw(): { height: number; marks: SVGElement[]; words: string };

  protected redraw(): void {
    const { height, marks, words } = this.draw();
    this.picture.setAttribute('viewBox', `0 0 ${WIDTH} ${height}`);
    this.marks.replaceChildren(...marks);
    for (const handle of this.handles) handle.update();
    if (words !== this.words.textContent) this.words.textContent = words;
  }

  protected addHandle(options: HandleOptions): void {
    const handle = new Handle(options, () => {
      this.isTouched = true;
      // Only now, or a screen reader would follow the scene's motion aloud.
      this.words.ariaLive = 'polite';
      this.redraw();
    });
    this.handles.push(handle);
    this.picture.append(handle.root);
  }
}
