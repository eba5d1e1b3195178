import type { GeometryGroup, Object3D } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import type { ContactGraph } from '../contacts/ContactGraph.js';
import { isBlended } from '../draws/isBlended.js';
import type { DrawCall } from '../three/DrawCall.js';
import { groupOf, type Item, type RenderItems } from '../three/RenderItems.js';
import type { Batches } from './Batches.js';
import type { Pair } from './CoplanarItem.js';
import type { OrderedItem, ReorderableRun } from './ReorderableRun.js';
import {
  blendedDrawsOf,
  closingDrawsOf,
  earlyDrawOf,
  nonCoplanarDrawsOf,
  type CoplanarDraw,
} from './coplanarDraws.js';

/** What happens when three.js comes to an item. */
export interface ScheduledItem {
  readonly item: Item;
  /** In place of its own draw. Null if that is left as it is. */
  own: readonly CoplanarDraw[] | null;
  after: readonly CoplanarDraw[];
}

/** The draws by which one frame differs from three.js's own. */
export class Schedule {
  /** Lines that are drawn in two runs. */
  readonly earlyLines = new Set<OrderedItem>();
  private readonly entries = new Map<Object3D, Map<GeometryGroup | null, ScheduledItem>>();

  constructor(
    private readonly items: RenderItems,
    readonly graph: ContactGraph,
    readonly pairs: readonly Pair[],
    runs: readonly ReorderableRun[],
    batches: Batches,
  ) {
    for (const run of runs) {
      for (const face of run.faces)
        this.entryOf(face.renderItem).own = isBlended(face.material)
          ? blendedDrawsOf(face, batches)
          : nonCoplanarDrawsOf(face, batches);
      for (const line of run.lines) this.entryOf(line.renderItem).own ??= [];
      for (const line of run.earlyLines) {
        this.entryOf(line.renderItem).own = [earlyDrawOf(line)];
        this.earlyLines.add(line);
      }
      if (run.faces.length + run.lines.length > 0)
        this.entryOf(run.last).after = closingDrawsOf(run, batches);
    }
  }

  /** Undefined for most items, and for a callback's own draws. */
  scheduledFor({ object, group, material }: DrawCall): ScheduledItem | undefined {
    const entry = this.entries.get(object)?.get(group);
    return entry && this.items.materialOf(entry.item) === material ? entry : undefined;
  }

  private entryOf(item: Item): ScheduledItem {
    const groups = getOrAdd(this.entries, item.object, () => new Map());
    return getOrAdd(groups, groupOf(item), () => ({ item, own: null, after: [] }));
  }
}
