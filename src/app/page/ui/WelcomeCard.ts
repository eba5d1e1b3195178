import type { Engine } from '../../frame/Engine.js';
import type { Store } from '../Store.js';
import { button, byId, element } from './dom.js';

const HOW_TO_MOVE = {
  mouse: 'Scroll, or drag the rail on the right, to fly from the street to deep space.',
  touch: 'Pinch, or drag the rail on the right, to fly from the street to deep space.',
};

/** What greets the bare address, in place of the buttons. It goes when the user does anything but move the divider. */
export class WelcomeCard {
  isOpen = true;
  private readonly card: HTMLElement;

  constructor(store: Store, engine: Engine, readouts: (() => void)[]) {
    const heading = element('h2', {}, 'Two depth buffers, one planet');
    const text = element('p', {}, 'The Earth is loading. Watch the sea, left of the divider.');
    readouts.push(() => {
      if (!engine.liveScene.isSettled) return;
      heading.textContent = 'That brown on the left is z-fighting';
      text.textContent =
        'The sea bed is showing through the sea. The right side is the same scene with another kind of depth buffer.';
    });
    const start = Object.assign(
      button('Start the 3-minute lesson', () => store.setLesson(1)),
      { className: 'primary' },
    );
    this.card = element(
      'section',
      { id: 'welcome', className: 'card' },
      heading,
      text,
      element(
        'p',
        { className: 'how' },
        matchMedia('(pointer: coarse)').matches ? HOW_TO_MOVE.touch : HOW_TO_MOVE.mouse,
      ),
      element(
        'div',
        {},
        start,
        button('Explore on my own', () => this.close()),
      ),
    );
    byId('dock').prepend(this.card);
    document.body.classList.add('opening');
    store.onChange((changed) => changed.some((key) => key !== 'wipe') && this.close());
  }

  close(): void {
    this.isOpen = false;
    this.card.remove();
    document.body.classList.remove('opening');
  }
}
