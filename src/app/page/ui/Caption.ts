import { isAtView } from '../../camera/isAtView.js';
import { isContentView, VIEWS, type Comparison, type View } from '../../camera/views.js';
import { shownStrategies, type State } from '../../state/state.js';
import type { Store } from '../Store.js';
import type { ContentLoader } from '../ContentLoader.js';
import { coplanarToggle } from './coplanarButton.js';
import { button, byId, element, prefersReducedMotion } from './dom.js';

interface Dependencies {
  readonly store: Store;
  readonly contentLoader: ContentLoader;
  readonly readouts: (() => void)[];
}

const AWAITING = {
  model: 'Drop a .glb, or a .gltf with its files, on the page.',
  tiles: 'Drop the folder or zip of a 3D Tiles tileset on the page, or paste its address.',
};

/** The name of the user's content, without the parts of an address that say nothing. */
export const shortNameOf = ({ model, tiles }: State) =>
  model || tiles.replace(/^https?:\/\/|\/tileset\.json$/g, '');

/** Says what to look for while the camera is at its view, and offers the comparison that shows it. */
export class Caption {
  private readonly root = byId('caption');
  private readonly name = element('b');
  /** In a small window it is cut to one line, until it is pointed at or has the focus. */
  private readonly text = element('span', { tabIndex: 0 });
  private readonly compare = button('Compare', () => this.showComparison());
  /** The rest of that button's words, which a narrow window leaves out. */
  private readonly rivals = element('span');
  private readonly cure: HTMLElement;

  constructor(private readonly deps: Dependencies) {
    this.cure = coplanarToggle(deps.store);
    this.compare.append(this.rivals);
    this.root.append(this.name, this.text, this.compare, this.cure);
    deps.store.onChange(() => this.update());
    deps.readouts.push(() => this.update());
  }

  private get comparison(): Comparison | undefined {
    return (VIEWS[this.deps.store.state.view] as View).comparison;
  }

  private showComparison(): void {
    if (!this.comparison) return;
    const { failing, cure, layout = 'wipe', drifts = false, jitters } = this.comparison;
    this.deps.store.set({
      strategy: [failing, cure],
      origin: jitters ? ['earth', 'camera'] : ['camera'],
      layout,
      wipe: 0.5,
      drift: drifts && !prefersReducedMotion(),
    });
  }

  private update(): void {
    const { comparison, compare } = this;
    const { state } = this.deps.store;
    const { hasContent } = this.deps.contentLoader;
    const { view, place } = state;
    if (isContentView(view)) {
      this.name.textContent = shortNameOf(state) || view;
      this.text.textContent = hasContent ? VIEWS[place ? 'tiles' : view].lookFor : AWAITING[view];
    } else {
      this.name.textContent = view;
      this.text.textContent = VIEWS[view].lookFor;
    }
    this.root.hidden = !isContentView(view) && !isAtView(VIEWS[view], state.camera, state.fov);
    this.cure.hidden = view !== 'blueprint';
    const shown = shownStrategies(state);
    compare.hidden = !comparison;
    if (!comparison) return;
    const { failing, cure, jitters } = comparison;
    compare.hidden = shown.length > 1 && (jitters ? state.origin.includes('earth') : shown.includes(failing));
    this.rivals.textContent = jitters ? ' origin earth with camera' : ` ${failing} with ${cure}`;
  }
}
