import type { GeometryGroup, Object3D } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import type { ContactGraph } from '../contacts/ContactGraph.js';
import { isBlended } from '../draws/isBlended.js';
import type { DrawCall } from '../three/DrawCall.js';
import { groupOf, type Item, type RenderItems } from '../three/RenderItems.js';
import type { Batches } from './Batches.js';
import type { Member, Pair } from './Member.js';
import type { Stage } from './Stage.js';
import { blendedStepsOf, closingStepsOf, earlyDrawOf, restOf, type Step } from './steps.js';

/** What happens when three.js comes to an item. */
export interface Turn {
  readonly item: Item;
  /** In place of its own draw. Null if that is left as it is. */
  own: readonly Step[] | null;
  after: readonly Step[];
}

/** The draws by which one frame differs from three.js's own. */
export class Schedule {
  /** Lines that are drawn in two stages. */
  readonly earlyLines = new Set<Member>();
  private readonly turns = new Map<Object3D, Map<GeometryGroup | null, Turn>>();

  constructor(
    private readonly items: RenderItems,
    readonly graph: ContactGraph,
    readonly pairs: readonly Pair[],
    stages: readonly Stage[],
    batches: Batches,
  ) {
    for (const stage of stages) {
      for (const face of stage.faces)
        this.turnOf(face.item).own = isBlended(face.material)
          ? blendedStepsOf(face, batches)
          : restOf(face, batches);
      for (const line of stage.lines) this.turnOf(line.item).own ??= [];
      for (const line of stage.earlyLines) {
        this.turnOf(line.item).own = [earlyDrawOf(line)];
        this.earlyLines.add(line);
      }
      if (stage.faces.length + stage.lines.length > 0)
        this.turnOf(stage.last).after = closingStepsOf(stage, batches);
    }
  }

  /** Undefined for most items, and for a callback's own draws. */
  turnFor({ object, group, material }: DrawCall): Turn | undefined {
    const turn = this.turns.get(object)?.get(group);
    return turn && this.items.materialOf(turn.item) === material ? turn : undefined;
  }

  private turnOf(item: Item): Turn {
    const groups = getOrAdd(this.turns, item.object, () => new Map());
    return getOrAdd(groups, groupOf(item), () => ({ item, own: null, after: [] }));
  }
}
