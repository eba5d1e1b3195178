import type { Engine } from '../../frame/Engine.js';
import type { Tileset } from '../../content/tiles/Tileset.js';
import type { LiveTruth } from '../LiveTruth.js';
import type { Store } from '../Store.js';
import { showCoplanarNotice } from './coplanarButton.js';
import { byId } from './dom.js';
import { showMessage } from './messages.js';

const MAX_NAMED = 3;
const COPLANAR_NOTE = 'Some of its faces overlap in one plane. No depth buffer cures that.';

/** The content's copyright notices, and what turns up while its tiles stream in. */
export class ContentNotices {
  private tileset: Tileset | null = null;
  private readonly shown = new Set<string>();

  constructor(
    private readonly engine: Engine,
    private readonly store: Store,
    private readonly truth: LiveTruth,
    readouts: (() => void)[],
  ) {
    readouts.push(() => this.update());
  }

  private update(): void {
    const { tileset, credits } = this.engine.content;
    Object.assign(byId('credits'), { hidden: credits === '', textContent: credits });
    if (tileset !== this.tileset) this.shown.clear();
    this.tileset = tileset;
    if (!tileset) return;
    const holds = () => this.engine.content.tileset === tileset;
    for (const note of this.newAmong(tileset.notes))
      showMessage(`${tileset.name}: ${note}`, { kind: 'note', holds });
    // A tileset is too large to search for coplanar faces, so they are reported when the referee sees some.
    const hasCoplanar =
      this.truth.scores?.some(({ coplanar }) => coplanar > 0) && this.store.state.view === 'tiles';
    for (const note of this.newAmong(hasCoplanar ? [COPLANAR_NOTE] : []))
      showCoplanarNotice(`${tileset.name}: ${note}`, this.store, { kind: 'note', holds });
    const faults = this.newAmong(tileset.faults);
    const more = faults.length > MAX_NAMED ? [`So it is with ${faults.length - MAX_NAMED} more.`] : [];
    if (faults.length > 0)
      showMessage([...faults.slice(0, MAX_NAMED), ...more, 'The rest of the tileset is shown.'].join(' '), {
        holds,
      });
  }

  private newAmong(lines: string[]): string[] {
    return lines.filter((line) => !this.shown.has(line) && this.shown.add(line));
  }
}
