import type { Store } from '../Store.js';
import { button, byId, element } from './dom.js';

const HOW_TO_MOVE = {
  mouse: 'Drag to move, and scroll to zoom, down to the street or out to deep space.',
  touch: 'Drag to move, and pinch to zoom, down to the street or out to deep space.',
};

/** What greets the bare address, in place of the buttons. It goes when the user does anything but move the divider. */
export class WelcomeCard {
  isOpen = true;
  private readonly card: HTMLElement;

  constructor(store: Store) {
    const start = Object.assign(
      button('Start the 3-minute lesson', () => store.setLesson(1)),
      { className: 'primary' },
    );
    this.card = element(
      'section',
      { id: 'welcome', className: 'card' },
      element('h2', {}, 'That brown on the left is z-fighting'),
      element(
        'p',
        {},
        'The sea bed is showing through the sea. The right side is the same scene with another kind of depth buffer.',
      ),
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
