/* What the ray caster is told and what it answers. Nothing here knows how depth is stored. */

export interface TruthGeometry {
  readonly key: number;
  readonly position: Float32Array;
  readonly index: Uint16Array | Uint32Array;
}

/** One drawn mesh, or one instance of it. Its triangles have the ids from `firstId` on; 0 is no triangle. */
export interface TruthObject {
  readonly geometry: number;
  /** From the object's coordinates to the eye's, in float64. */
  readonly modelView: number[];
  /** A three.js side: which faces are drawn. */
  readonly side: 0 | 1 | 2;
  readonly firstId: number;
}

export interface TruthView {
  readonly width: number;
  readonly height: number;
  /** The tangents of half the field of view. */
  readonly tanX: number;
  readonly tanY: number;
  readonly near: number;
  readonly far: number;
}

export const Verdict = { right: 0, wrongOrder: 1, missing: 2, undecidable: 3, coplanar: 4 } as const;
export type Verdict = (typeof Verdict)[keyof typeof Verdict];

export const isWrong = (verdict: number) => verdict === Verdict.wrongOrder || verdict === Verdict.missing;

export interface PixelFacts {
  /** Triangle ids: the nearest, and the one drawn instead of it or else the next behind it. */
  readonly nearest: number;
  readonly other: number;
  /** Metres along the view axis. */
  readonly distance: number;
  readonly gap: number;
  readonly coplanar: boolean;
}
