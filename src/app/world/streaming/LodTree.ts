import { Vector3 } from 'three';
import { clamp } from '../../../common/maths.js';
import type { Viewpoint } from '../Viewpoint.js';
import type { Horizon } from './Horizon.js';
import type { LodNode } from './LodNode.js';

export interface LodRules {
  /** The nodes kept beyond the roots, on the smallest screen and on the largest. More only while one view needs them. */
  readonly capacity: readonly [least: number, most: number];
  /** The size on screen, in pixels, above which a node gives way to its children. */
  splitAbove(node: LodNode): number;
  /** A root smaller than this on screen is not drawn. */
  readonly hideBelow: number;
  /** False for a root that is sure not to be drawn, and so need not be built. */
  mayShow?(root: LodNode, view: Viewpoint): boolean;
  /** Its nodes are see-through, so two levels that are drawn together must share one opacity. */
  readonly isBlended?: boolean;
}

/** For each node in view, how far its children have taken its place. */
export type Shares = Map<object, number>;

export interface Selection {
  /**
   * Without this, fades go on from the last selection. With it they go on from `before`, and are noted in `after`, so
   * one frame can be selected any number of times. Nothing is then evicted until `trim` is called.
   */
  readonly shares?: { readonly before: Shares; readonly after: Shares };
  /** How far a change of level may go on in this selection. At 1 it is made at once. */
  readonly fadeStep: number;
  draw(node: LodNode, distance: number, opacity: number): void;
  request(node: LodNode): void;
  /** The picture does not need this node, but a small move of the camera would. */
  prefetch(node: LodNode): void;
}

const eye = new Vector3();

/**
 * A quadtree that picks the nodes to draw. A node stands in until its children in view are built, so
 * there is never a hole. Once nothing is wanted or fading, the choice depends on the viewpoint alone.
 *
 * A change of level takes two halves: the new fades in over the old, then the old fades out over the new.
 * One of them is always solid, and nothing is dithered, which would look like z-fighting.
 */
export class LodTree {
  /** Whether the last selection left a change of level unfinished. */
  isFading = false;
  private readonly parents = new Set<LodNode>();
  private horizon!: Horizon;
  private pass = 0;
  private passAtLastTrim = 0;
  /** Nodes that the last selection needed, and the most that any has. */
  private needed = 0;
  private mostNeeded = 0;

  constructor(
    private readonly roots: LodNode[],
    private readonly rules: LodRules,
  ) {}

  select(view: Viewpoint, horizon: Horizon, selection: Selection): void {
    this.horizon = horizon;
    this.pass++;
    this.needed = 0;
    this.isFading = false;
    // Near things first, so that they can hide what is further.
    let first = 0;
    for (let i = 0, least = Infinity; i < this.roots.length; i++) {
      const distance = view.eyeIn(this.roots[i].frame, eye).lengthSq();
      if (distance >= least) continue;
      least = distance;
      first = i;
    }
    for (let i = 0; i < this.roots.length; i++) {
      const root = this.roots[(first + i) % this.roots.length];
      root.priority = root.address.layer === 'ground' ? 1e12 : 1e3;
      if (root.built) this.visit(root, view, selection, 1);
      else if (this.rules.mayShow?.(root, view) !== false) selection.request(root);
    }
    this.mostNeeded = Math.max(this.mostNeeded, this.needed);
    if (!selection.shares) this.evict(this.pass - 1);
  }

  /** Evicts, but spares all that any selection has needed since the last call. */
  trim(): void {
    this.evict(this.passAtLastTrim);
    this.passAtLastTrim = this.pass;
  }

  /** Marks every built node for building again. Each is drawn as it is until then. */
  markAllOutdated(): void {
    for (const node of [...this.roots, ...[...this.parents].flatMap(({ children }) => children ?? [])])
      node.outdated = node.built;
  }

  private visit(node: LodNode, view: Viewpoint, selection: Selection, opacity: number): void {
    const { frame, bounds, size } = node;
    // Before its bounds are looked at, since they are outdated too.
    if (node.outdated) selection.request(node);
    if (!view.sees(frame, bounds) || view.isBeyondHorizon(frame, 0.8 * size, node.top)) return;
    let inView = 0;
    for (let i = 0; i < 4; i++) {
      const box = node.quarters?.[i] ?? bounds;
      if (view.sees(frame, box) && !this.horizon.hides(frame, box)) inView |= node.quarters ? 1 << i : 15;
      if (!node.quarters) break;
    }
    if (inView === 0) return;
    view.eyeIn(frame, eye);
    const nearest = (eye.x > 0 ? 1 : 0) | (eye.y > 0 ? 2 : 0);
    const distance = Math.max(bounds.distanceToPoint(eye), 0.01);
    // Flat ground seen at a grazing angle covers few pixels, and needs less detail.
    const above = Math.abs(eye.z - bounds.min.z);
    const facing = Math.sqrt(Math.min(0.25 + above / distance + (2 * node.relief) / size, 1));
    const pixels = (size * facing) / ((distance + 0.3 * size) * view.pixelAngleAt(frame, bounds));
    const { hideBelow, isBlended } = this.rules;
    if (node.address.level === 0 && pixels < hideBelow) return;
    const needsSplit = !node.isLeaf && (pixels > this.rules.splitAbove(node) || distance < 0.3 * size);
    const { shares } = selection;
    const wasSeen = shares ? shares.before.has(node) : node.lastSeen === this.pass - 1;
    if (shares) node.childShare = shares.before.get(node) ?? 0;
    node.lastSeen = this.pass;
    const isReady =
      (needsSplit || (wasSeen && node.childShare > 0)) && this.prepare(node, inView, pixels, selection);
    if (needsSplit && !isReady && node.children) {
      for (let i = 0; i < 4; i++) {
        // Without bounds of its own, a child is taken to be as far off as it could be.
        const away = node.quarters?.[i].distanceToPoint(eye) ?? distance + 0.6 * size;
        const childScale = (distance + 0.3 * size) / (2 * away + 0.3 * size);
        node.children[i].isIntermediate = pixels * childScale > this.rules.splitAbove(node.children[i]);
      }
    }
    if (node.provisional && !needsSplit && !node.outdated) selection.request(node);
    const goal = isReady && (needsSplit || node.provisional) ? 1 : 0;
    const step = isReady && wasSeen ? selection.fadeStep : 1;
    const childShare = (node.childShare = clamp(goal, node.childShare - step, node.childShare + step));
    shares?.after.set(node, childShare);
    this.isFading ||= childShare !== goal;
    const fadeRate = isBlended ? 1 : 2;
    // Children that do not show yet are still visited, so that they can ask for theirs.
    if (node.children && (childShare > 0 || goal > 0)) {
      for (let i = 0; i < 4; i++)
        if (inView & (1 << (i ^ nearest)))
          this.visit(
            node.children[i ^ nearest],
            view,
            selection,
            opacity * Math.min(fadeRate * childShare, 1),
          );
    }
    if (childShare === 1 || opacity === 0) return;
    selection.draw(node, distance, opacity * Math.min(fadeRate * (1 - childShare), 1));
    if (node.occluder && opacity === 1 && childShare === 0) this.horizon.add(frame, node.occluder);
  }

  /** Asks for a node's children. Returns whether those in view are built. */
  private prepare(node: LodNode, inView: number, priority: number, selection: Selection): boolean {
    if (!node.children) this.parents.add(node);
    const children = node.children ?? node.split();
    node.lastSplit = this.pass;
    this.needed += 4;
    let isReady = true;
    for (let i = 0; i < 4; i++) {
      const isSeen = (inView & (1 << i)) !== 0;
      if (children[i].built) continue;
      children[i].priority = priority;
      if (isSeen) selection.request(children[i]);
      else selection.prefetch(children[i]);
      isReady &&= !isSeen;
    }
    return isReady;
  }

  /** Drops the families that have gone unused the longest, of those not used after a pass. */
  private evict(lastPass: number): void {
    // A small screen needs fewer nodes, and is likely to have less memory for them.
    const limit = clamp(1.5 * this.mostNeeded, ...this.rules.capacity);
    while (4 * this.parents.size > limit) {
      let oldest: LodNode | undefined;
      for (const parent of this.parents) {
        // Of equally old ones, the last added is the deepest.
        if (parent.lastSplit <= lastPass && parent.lastSplit <= (oldest?.lastSplit ?? Infinity))
          oldest = parent;
      }
      if (!oldest) return;
      this.prune(oldest);
    }
  }

  private prune(parent: LodNode): void {
    for (const child of parent.children ?? []) {
      this.prune(child);
      child.dispose();
      child.evicted = true;
    }
    parent.children = null;
    this.parents.delete(parent);
  }
}
