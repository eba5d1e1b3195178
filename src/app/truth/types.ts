/* What the PixelClassifier is told and what it answers. Nothing here knows how depth is stored. */

import type { Fight } from './Fight.js';
import type { TriangleLabels } from '../../common/TriangleLabels.js';

export interface TruthGeometry {
  readonly key: number;
  readonly position: Float32Array;
  readonly index: Uint16Array | Uint32Array;
  readonly labels?: TriangleLabels;
}

/** One drawn mesh. Each instance takes an id for each triangle, from `firstId` on; 0 is no triangle. */
export interface TruthObject {
  readonly geometry: number;
  /** For the triangles that the geometry has no labels for. */
  readonly name: string;
  /** From the object's coordinates to the eye's, in float64. */
  readonly modelView: readonly number[];
  /** The matrices of an instanced mesh. */
  readonly instances?: Float32Array;
  /** Which faces are drawn: 1 those that run anticlockwise on screen, −1 the others, 0 both. */
  readonly winding: number;
  readonly firstId: number;
  readonly renderOrder?: number;
  /** How far storage may have moved its vertices: along each of its own axes, then in metres any way. */
  readonly vertexError: readonly number[];
  /** Whether it was stored far from its origin, and so more coarsely than its size calls for. */
  readonly hadOffset?: boolean;
  /** Whether it leaves the depth buffer as it was, as glass and blended decals do. */
  readonly isSeeThrough?: boolean;
  /** Whether its texture cuts holes in it. Only the GPU can tell where: see CutOutFragments. */
  readonly isCutOut?: boolean;
  /** Whether it is the user's content. */
  readonly isUserContent?: boolean;
}

/** What a driver does to a triangle before it tests depth. See measureRasteriser.ts. */
export interface Snapping {
  /** Vertices move to a grid of 2^bits steps to a pixel. */
  readonly bits: number;
  /** Whether a pixel centre exactly on an edge belongs to the triangle on its right, and to the one above. */
  readonly keepsLeft: boolean;
  readonly keepsBottom: boolean;
  /** Where depth is interpolated from: for a triangle inside the frame, and for one that reaches out of it. */
  readonly depthInside: VertexSource;
  readonly depthClipped: VertexSource;
}

/** The true vertices, the snapped ones, or neither, as when a clipper makes vertices of its own. */
export type VertexSource = 'exact' | 'snapped' | 'unknown';

export interface TruthView {
  readonly width: number;
  readonly height: number;
  /** The tangents of half the field of view. */
  readonly tanX: number;
  readonly tanY: number;
  readonly snapping: Snapping;
  /** Whether, of triangles in one plane, the later is the one that should show: by render order, and then by id. */
  readonly laterWins?: boolean;
}

export const Verdict = { right: 0, wrongOrder: 1, missing: 2, undecidable: 3, coplanar: 4 } as const;
export type Verdict = (typeof Verdict)[keyof typeof Verdict];

export const isWrong = (verdict: number) => verdict === Verdict.wrongOrder || verdict === Verdict.missing;

/** A perfect buffer has no planes. These take in a detail in front of the lens, and the Earth from the greatest height. */
export const OPEN_RANGE = { near: 1e-3, far: 1e9 };

/** Limits a picture to some triangles, each at the pixels where `owners` names it. */
export interface TriangleFilter {
  /** Ascending ids. */
  readonly triangles: Uint32Array;
  readonly owners: Uint32Array;
}

/** A smaller gap, as a share of the distance, is lost in float64. */
export const MIN_GAP = 1e-13;

export interface PixelFacts {
  /** The names of the nearest surface, and of the one drawn instead of it or else the next behind it. */
  readonly nearest: string | null;
  readonly other: string | null;
  /** Metres along the view axis. */
  readonly distance: number;
  readonly gap: number;
  readonly coplanar: boolean;
  /** Whether the further one shows only because the later face wins. */
  readonly isWithinTolerance: boolean;
}

/** The ids that a strategy drew, rows from the bottom. */
export interface IdPicture {
  readonly ids: Uint32Array;
  /** Where the later face wins: what the same strategy drew with that switched off. */
  readonly switchedOff?: Uint32Array;
}

/** Which of two coplanar faces a pixel shows. */
export const Winner = { none: 0, earlier: 1, later: 2 } as const;

/** The piece of a triangle that covers one pixel. */
export interface Swatch {
  readonly id: number;
  /** Three, in the triangle's own winding. Each is a weight for each of the triangle's corners. */
  readonly corners: readonly (readonly number[])[];
}

/** The pixels at which two meshes fight for one reason. */
export interface FightingPixels extends Pick<Fight, 'objects'> {
  /** `coplanar` includes jitter, until the gap has been measured. */
  readonly cause: Exclude<Fight['cause'], 'jitter'>;
  readonly pixels: Uint32Array;
  /** Some of those, at which to compare the two surfaces' colours. */
  readonly samples: readonly { readonly at: number; readonly swatches: readonly [Swatch, Swatch] }[];
}

/** A contest whose colours have been compared. */
export type ComparedContest = Omit<FightingPixels, 'samples'> & Pick<Fight, 'visible'>;

/** A fight, and its pixels as indices into the picture, rows from the bottom. */
export interface LocatedFight extends Fight {
  readonly pixels: Uint32Array;
}
