import type { FlightControls } from '../../camera/FlightControls.js';
import type { FrameLoop } from '../FrameLoop.js';
import { byId } from './dom.js';
import './embed.css';

interface Dependencies {
  readonly loop: FrameLoop;
  readonly controls: FlightControls;
  readonly readouts: (() => void)[];
  /** The link to the state as it is now. */
  link(): string;
}

/**
 * The page as a figure in someone else's. Until the reader clicks, a clear shield lies over the picture, so the
 * browser scrolls the host's page without waiting for our frames. Off screen, nothing is drawn.
 */
export class Embedding {
  private readonly shield = byId('shield');
  private readonly canvas = byId('canvas');

  constructor(private readonly deps: Dependencies) {
    const { loop, readouts, link } = deps;
    document.documentElement.classList.add('embedded');
    const fullPage = byId<HTMLAnchorElement>('full-page');
    fullPage.hidden = false;
    fullPage.href = link();
    readouts.push(() => (fullPage.href = link()));

    this.giveInputTo('host');
    this.shield.addEventListener('click', () => {
      this.giveInputTo('figure');
      this.canvas.focus({ preventScroll: true });
    });
    byId('lesson').addEventListener('click', () => this.giveInputTo('figure'));
    addEventListener('blur', () => this.giveInputTo('host'));
    addEventListener('keydown', ({ key }) => key === 'Escape' && this.giveInputTo('host'));

    loop.setPaused(true);
    new IntersectionObserver((entries) => {
      const { isIntersecting } = entries[entries.length - 1];
      loop.setPaused(!isIntersecting);
      if (!isIntersecting) this.giveInputTo('host');
    }).observe(this.canvas);
  }

  /** Who gets the wheel, drags and keys. */
  private giveInputTo(owner: 'host' | 'figure'): void {
    document.body.dataset.input = owner;
    this.shield.hidden = this.deps.controls.isEnabled = owner === 'figure';
    this.canvas.inert = owner === 'host';
  }
}
