import type { BatchedMesh, Camera, Object3D, Scene } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { ContactGraph } from '../contacts/ContactGraph.js';
import { ordering, type Planner, type RuleMaker } from '../frame/ordering.js';
import type { RendererResources } from '../frame/RendererResources.js';
import type { RenderItems } from '../three/RenderItems.js';
import { WARNINGS } from '../warnings.js';
import { Batches } from './Batches.js';
import { orderBlended } from './blendOrder.js';
import { CoplanarRule } from './CoplanarRule.js';
import { pairsOf, type Pair } from './Member.js';
import { Schedule } from './Schedule.js';
import { stagesOf } from './Stage.js';

/*
 * Only the triangles that share a plane leave their object's draw. They are drawn after their opaque neighbours,
 * but never past an object whose order matters, such as one with a callback, a stencil or no depth test. A plane
 * is painted layer by layer, and its depth is written last.
 *
 * The largest planes are painted one at a time, and so need no tolerance. Smaller ones go in batches, whose depth
 * is drawn first and pushed back by the tolerance of tolerance.ts. Planes that come near each other go in
 * different batches. A face also keeps its depth pushed back when a partner comes later in the frame, as a
 * transparent decal does.
 *
 * A pixel of a line has the depth of the line's middle, which is some way off. Each pixel therefore reads the
 * face's depth and slope from a copy of the buffer, and carries that depth to the middle. If the two match within
 * the tolerance, the pixel is brought in front.
 */

/**
 * Plans `coplanar: 'last'` for the frames of one scene.
 *
 *     ContactGraph   which triangles overlap in a plane       kept until something moves
 *     Batches        which of those are drawn together        kept until the contacts change
 *     Stages         what may be drawn out of its turn        for each frame
 *     Schedule       the steps that replace three.js's draws  for each frame, and CoplanarRule takes them
 */
class ScenePlanner implements Planner {
  private readonly graph: ContactGraph;
  private batches: Batches | null = null;
  private version = 0;

  constructor(
    private readonly resources: RendererResources,
    private readonly scene: Object3D,
  ) {
    this.graph = new ContactGraph(scene);
  }

  get hasContacts(): boolean {
    return this.graph.contacts.size > 0;
  }

  plan(items: RenderItems, camera: Camera, warn: (message: string) => void): RuleMaker | null {
    const { graph } = this;
    graph.update(items, warn);
    const { members, pairs } = pairsOf(graph.contacts, items, this.scene);
    if (pairs.length === 0) return null;
    if (!this.batches || this.version !== graph.version) this.batches = new Batches(graph.contacts);
    this.version = graph.version;

    if (this.batches.isCrowded) warn(WARNINGS.coplanarCrowded);
    if (pairs.some(isUnrulyBatch)) warn(WARNINGS.coplanarBatched);
    for (const list of items.blended) orderBlended(list, pairs, camera, this.resources.bounds);
    const schedule = new Schedule(
      items,
      graph,
      pairs,
      stagesOf(items, members, pairs, this.batches),
      this.batches,
    );
    return (drawer) => new CoplanarRule(this.resources, items, schedule, drawer);
  }
}

const isUnrulyBatch = ({ contact: { a, b } }: Pair) =>
  !(a.isLine || b.isLine) &&
  [a, b].some(({ object, isUnindexedBatch }) => {
    const { isBatchedMesh, sortObjects } = object as BatchedMesh;
    return isBatchedMesh && (isUnindexedBatch || (a === b && sortObjects));
  });

/** By renderer, by scene, and by override material, since a pass with one sees other faces than the picture does. */
const planners = new WeakMap<object, WeakMap<object, WeakMap<object, ScenePlanner>>>();

ordering.plannerFor = (resources, scene) => {
  const byScene = getOrAdd(planners, resources, () => new WeakMap());
  const byMaterial = getOrAdd(byScene, scene, () => new WeakMap());
  return getOrAdd(
    byMaterial,
    (scene as Scene).overrideMaterial ?? scene,
    () => new ScenePlanner(resources, scene),
  );
};
