import type { Mesh, Object3D } from 'three';

/** It is in the global registry, since the doctor's copy of the library reads the marks of a page's copy. */
export const RECENTRED = Symbol.for('planet-depth.recentred');

type Marked = { [RECENTRED]?: boolean };

export const isRecentred = (object: Object3D) =>
  (object as Marked)[RECENTRED] === true ||
  ((object as Partial<Mesh>).geometry as Marked | undefined)?.[RECENTRED] === true;
