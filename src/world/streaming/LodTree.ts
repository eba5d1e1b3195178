import { Vector3 } from 'three';
import { clamp } from '../maths.js';
import type { Viewpoint } from '../Viewpoint.js';
import type { LodNode } from './LodNode.js';

export interface LodRules {
  /** The most nodes kept beyond the roots; more only while one view needs them. */
  readonly capacity: number;
  /** The size on screen, in pixels, above which a node gives way to its children. */
  splitAbove(node: LodNode): number;
  /** A root smaller than this on screen is not drawn. */
  readonly hideBelow: number;
}

export interface Selection {
  draw(node: LodNode, distance: number): void;
  want(node: LodNode): void;
}

const eye = new Vector3();

/**
 * A quadtree that picks the nodes to draw. A node stands in until all four children are built, so
 * there is never a hole. Once nothing is wanted, the choice depends on the viewpoint alone.
 */
export class LodTree {
  private readonly parents = new Set<LodNode>();
  private pass = 0;
  /** Nodes that the last selection needed, and the most that any has. */
  private needed = 0;
  private mostNeeded = 0;

  constructor(
    private readonly roots: LodNode[],
    private readonly rules: LodRules,
  ) {}

  select(view: Viewpoint, selection: Selection): void {
    this.pass++;
    this.needed = 0;
    for (let i = 0; i < this.roots.length; i++) {
      const root = this.roots[i];
      root.urgency = root.address.layer === 'ground' ? 1e12 : 1e3;
      if (root.built) this.visit(root, view, selection);
      else selection.want(root);
    }
    this.mostNeeded = Math.max(this.mostNeeded, this.needed);
    // A small screen needs fewer nodes, and is likely to have less memory for them.
    const { capacity } = this.rules;
    const limit = clamp(1.5 * this.mostNeeded, capacity / 6, capacity);
    if (4 * this.parents.size > limit) this.evict(limit);
  }

  private visit(node: LodNode, view: Viewpoint, selection: Selection): void {
    const { frame, bounds, size } = node;
    if (!view.sees(frame, bounds) || view.isBeyondHorizon(frame, 0.8 * size, node.top)) return;
    view.eyeIn(frame, eye);
    const distance = Math.max(bounds.distanceToPoint(eye), 0.01);
    // Flat ground seen at a grazing angle covers few pixels, and needs less detail.
    const above = Math.abs(eye.z - bounds.min.z);
    const facing = Math.sqrt(Math.min(0.25 + above / distance + (2 * node.relief) / size, 1));
    const pixels = (size * facing) / ((distance + 0.3 * size) * view.pixelAngle);
    if (node.address.level === 0 && pixels < this.rules.hideBelow) return;
    if (!node.isLeaf && (pixels > this.rules.splitAbove(node) || distance < 0.3 * size)) {
      if (!node.children) this.parents.add(node);
      const children = node.children ?? node.split();
      node.lastSplit = this.pass;
      this.needed += 4;
      let ready = true;
      for (let i = 0; i < 4; i++) {
        if (children[i].built) continue;
        children[i].urgency = pixels;
        selection.want(children[i]);
        ready = false;
      }
      if (ready) {
        for (let i = 0; i < 4; i++) this.visit(children[i], view, selection);
        return;
      }
    }
    selection.draw(node, distance);
    if (node.provisional) selection.want(node);
  }

  /** Drops the families that have gone unused the longest. */
  private evict(limit: number): void {
    while (4 * this.parents.size > limit) {
      let oldest: LodNode | undefined;
      for (const parent of this.parents) {
        // Of equally old ones, the last added is the deepest.
        if (parent.lastSplit < this.pass && parent.lastSplit <= (oldest?.lastSplit ?? Infinity))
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
