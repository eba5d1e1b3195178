import type { Matrix4, Mesh, Object3D, Vector2, Vector3 } from 'three';
import type { Footprint } from './planet/Clearing.js';
import type { Viewpoint } from './Viewpoint.js';

export const UP_AXES = ['auto', 'y', 'z'] as const;

/** What the user has chosen for an Earth-centred model: to show it in place, and which of its axes points north. */
export interface PlacementOptions {
  readonly place: boolean;
  readonly up: (typeof UP_AXES)[number];
}

/** The content's true place on Earth. */
export interface Site extends Footprint {
  /** From the content's own coordinates to Earth-centred ones. */
  readonly frame: Matrix4;
  /** Its highest point, in metres above the ellipsoid. */
  readonly top: number;
}

/**
 * A user's model or tileset. Its own coordinates start at its middle, with z up. A `unit` is the metres in
 * one of its units.
 */
export interface UserContent {
  readonly name: string;
  readonly root: Object3D;
  /** Those that the last `place` chose. */
  readonly meshes: readonly Mesh[];
  /** Whether the last `place` chose any. The referee judges only triangles. */
  readonly hasPointsOrLines: boolean;
  /** False while the last `place` waits for more of it. */
  readonly isSettled: boolean;
  /** The copyright notices of what is shown. */
  readonly credits: readonly string[];
  /** The way that it faces, if it is a sheet that shows from one side only and has no place on Earth. */
  readonly front: Vector3 | null;
  /** Null if it has no place on Earth. The same choice gives the same object. */
  siteFor(placing: PlacementOptions): Site | null;
  radiusIn(unit: number): number;
  /** The tangents of the angles that it reaches to either side, across and up, when `toView` places it. */
  angularExtent(toView: Matrix4, unit: number): Vector2;
  /** `frame` is its place and turn, Earth-centred. */
  setPlacement(frame: Matrix4, unit: number): void;
  /** `sun` is the direction of the sun. With none it is shown alone, and brings its own light. */
  place(view: Viewpoint, sun: Vector3 | null): void;
  dispose(): void;
}
