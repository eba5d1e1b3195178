import type { BatchedMesh, Camera, GeometryGroup, Object3D } from 'three';
import { ContactGraph } from '../contacts/ContactGraph.js';
import type { BoundsCache } from '../frame/BoundsCache.js';
import type { DrawCall } from '../three/DrawCall.js';
import { groupOf, type Item, type RenderItems } from '../three/RenderItems.js';
import { WARNINGS } from '../warnings.js';
import { Batches } from './Batches.js';
import { orderBlended } from './blendOrder.js';
import { isBlended, pairsOf, type Member, type Pair } from './Member.js';
import { stagesOf, type Stage } from './Stage.js';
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
    const groups = this.turns.get(item.object) ?? new Map<GeometryGroup | null, Turn>();
    const turn = groups.get(groupOf(item)) ?? { item, own: null, after: [] };
    this.turns.set(item.object, groups.set(groupOf(item), turn));
    return turn;
  }
}

/** Plans `coplanar: 'last'` for the frames of one scene. */
export class Scheduler {
  private readonly graph: ContactGraph;
  private batches: Batches | null = null;
  private version = 0;

  constructor(
    private readonly scene: Object3D,
    private readonly bounds: BoundsCache,
  ) {
    this.graph = new ContactGraph(scene);
  }

  /** Whether anything in the scene is known to share a plane, in view or not. */
  get hasContacts(): boolean {
    return this.graph.contacts.size > 0;
  }

  /** Null if nothing in view shares a plane. It may change the order of the blended items. */
  plan(items: RenderItems, camera: Camera, warn: (message: string) => void): Schedule | null {
    const { graph } = this;
    graph.update(items, warn);
    const { members, pairs } = pairsOf(graph.contacts, items, this.scene);
    if (pairs.length === 0) return null;
    if (!this.batches || this.version !== graph.version) this.batches = new Batches(graph.contacts);
    this.version = graph.version;

    if (this.batches.isCrowded) warn(WARNINGS.coplanarCrowded);
    if (pairs.some(isUnrulyBatch)) warn(WARNINGS.coplanarBatched);
    for (const list of items.blended) orderBlended(list, pairs, camera, this.bounds);
    return new Schedule(items, graph, pairs, stagesOf(items, members, pairs, this.batches), this.batches);
  }
}

const isUnrulyBatch = ({ contact: { a, b } }: Pair) =>
  !(a.isLine || b.isLine) &&
  [a, b].some(({ object, isIndivisible }) => {
    const { isBatchedMesh, sortObjects } = object as BatchedMesh;
    return isBatchedMesh && (isIndivisible || (a === b && sortObjects));
  });
