import type { BatchedMesh, Camera, Object3D, Scene } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { ContactGraph } from '../contacts/ContactGraph.js';
import type { CoplanarPlan, CoplanarRule } from '../frame/CoplanarRule.js';
import type { RendererResources } from '../frame/RendererResources.js';
import type { RenderItems } from '../three/RenderItems.js';
import { WARNINGS } from '../warnings.js';
import { Batches } from './Batches.js';
import { orderBlended } from './blendOrder.js';
import { ScheduleExecutor } from './ScheduleExecutor.js';
import { pairsOf, type Pair } from './CoplanarItem.js';
import { Schedule } from './Schedule.js';
import { orderRuns } from './ReorderableRun.js';

/*
 * Only the triangles that share a plane leave their object's draw. They are drawn after their opaque neighbours,
 * but never past an object whose order matters, such as one with a callback, a stencil or no depth test. A plane
 * is painted layer by layer, and its depth is written last: the painter's algorithm, within one plane.
 *
 * The largest planes are painted one at a time, and so need no depth bias. Smaller ones go in batches, whose depth
 * is drawn first, biased away from the camera by the Tolerance. Planes that come near each other go in different
 * batches. A face also keeps that bias when the face that lies on it comes later in the frame, as a transparent
 * decal does.
 *
 * A pixel of a line has the depth of the line's centreline, which misses the pixel's centre. Each pixel therefore reads the
 * face's depth and slope from a copy of the buffer, and carries that depth to the centreline. If the two match within
 * the tolerance, the pixel is brought in front.
 */

/**
 * Plans `coplanar: 'last'` for the frames of one scene.
 *
 *     ContactGraph      which triangles overlap in a plane        kept until something moves
 *     Batches           which of those are drawn together         kept until the contacts change
 *     ReorderableRun    which draws may change places             for each frame
 *     Schedule          the draws that replace three.js's own     for each frame
 *     ScheduleExecutor  submits those as three.js reaches them    for each frame
 */
class ScenePlanner {
  private readonly graph: ContactGraph;
  private batches: Batches | null = null;
  private version = 0;

  constructor(
    private readonly resources: RendererResources,
    private readonly scene: Object3D,
  ) {
    this.graph = new ContactGraph(scene);
  }

  plan(items: RenderItems, camera: Camera, warn: (message: string) => void): CoplanarPlan {
    const { graph } = this;
    graph.update(items, warn);
    const hasContacts = graph.contacts.size > 0;
    const pairs = pairsOf(graph.contacts, items, this.scene);
    if (pairs.length === 0) return { hasContacts };
    if (!this.batches || this.version !== graph.version) this.batches = new Batches(graph.contacts);
    this.version = graph.version;

    if (this.batches.isCrowded) warn(WARNINGS.coplanarCrowded);
    if (pairs.some(hasUnorderableBatchedMesh)) warn(WARNINGS.coplanarBatched);
    for (const list of items.blended) orderBlended(list, pairs, camera, this.resources.bounds);
    const schedule = new Schedule(items, graph, pairs, orderRuns(items, pairs, this.batches), this.batches);
    return {
      hasContacts,
      overrideFor: (draws) => new ScheduleExecutor(this.resources, items, schedule, draws),
    };
  }
}

const hasUnorderableBatchedMesh = ({ contact: { a, b } }: Pair) =>
  !(a.isLine || b.isLine) &&
  [a, b].some(({ object, isUnindexedBatchedMesh }) => {
    const { isBatchedMesh, sortObjects } = object as BatchedMesh;
    return isBatchedMesh && (isUnindexedBatchedMesh || (a === b && sortObjects));
  });

/** By renderer, by scene, and by override material, since a pass with one sees other faces than the picture does. */
const planners = new WeakMap<object, WeakMap<object, WeakMap<object, ScenePlanner>>>();

/** The code behind `coplanar: 'last'`. The lean DepthRenderer has it only if it is handed this. */
export const coplanarRule: CoplanarRule = (resources, scene, items, camera, warn) => {
  const byScene = getOrAdd(planners, resources.coplanarKey, () => new WeakMap());
  const byMaterial = getOrAdd(byScene, scene, () => new WeakMap());
  const key = (scene as Scene).overrideMaterial ?? scene;
  return getOrAdd(byMaterial, key, () => new ScenePlanner(resources, scene)).plan(items, camera, warn);
};
