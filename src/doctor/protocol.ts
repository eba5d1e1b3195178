import type { FightingPair } from '../truth/Fight.js';

/* What the command line and the script in a page say to each other. The page can change any of it. */

/** The name of the script's one global. */
export const GLOBAL = '__planetDepthDoctor';
export { MOST_FIGHTS } from '../truth/Fight.js';
/** Whether the library can be put into the page: not if it is there already, nor if its three.js is too old. */
export const LIBRARY_STATES = ['possible', 'in use', 'too old'] as const;

/** What one frame of a page has done so far. */
export interface Status {
  /** Its best canvas, if three.js has drawn a scene on one. */
  readonly canvas: { readonly label: string; readonly area: number; readonly draws: number } | null;
  readonly canvases: number;
  /** The kinds of context that it has asked for, `worker` if it has handed a canvas to one, and `three` for a WebGLRenderer. */
  readonly signs: readonly string[];
  readonly isLost: boolean;
  /** Whether Examine has been pressed since the last status. */
  readonly isAsked: boolean;
}

/** A change that can be made to a running page. */
export type Cure =
  | { readonly kind: 'planes'; readonly near: number; readonly far: number }
  /** With `coplanar`, each fight's `toLower` also goes earlier in the render order. */
  | { readonly kind: 'library'; readonly strategy: string; readonly coplanar: boolean }
  /** What lies underneath in each coplanar fight gets a polygon offset. */
  | { readonly kind: 'offset' }
  | { readonly kind: 'recentre' }
  /** The world is moved for each frame, so that the eye is at its origin. */
  | { readonly kind: 'origin' };

/** An object's name, if that finds it, and its index among the children at each level of the scene. */
export interface Place {
  readonly name: string;
  readonly path: readonly number[];
}

export const JITTER_PLACES = ['vertices', 'instances', 'world space', 'projection'] as const;

/** Large numbers that shake an object. */
export interface Jitter {
  /** `world space` is a skeleton, or a shader that goes through `viewMatrix`. `projection` is a map's, with the view folded in. */
  readonly where: (typeof JITTER_PLACES)[number];
  readonly size: number;
  /** One step of float32 at that size, on screen. */
  readonly pixels: number;
  /** The grid that its stored coordinates are rounded to already; 0 if they are near their origin. */
  readonly storedStep: number;
}

/** A pair that the doctor has found, or one object that shakes, with lengths in the scene's own units. */
export interface PageFight extends FightingPair {
  /** Of all pixels: those that are wrong now, and those that the slightest movement makes wrong. */
  readonly share: number;
  /** The depth buffer's step there, along the view axis. */
  readonly step: number;
  readonly jitter: Jitter | null;
  /** Of two faces in one plane, the one underneath, if it comes later and so would hide the other. */
  readonly toLower: Place | null;
}

export interface Diagnosis {
  /** The largest, of so many `pairs`, which together have this `share` of the pixels. */
  readonly fights: readonly PageFight[];
  readonly pairs: number;
  readonly share: number;
  readonly near: number;
  readonly far: number;
  /** The least and greatest distance of anything in view. */
  readonly nearest: number;
  readonly farthest: number;
  readonly isPerspective: boolean;
  /** Whether moving the near plane can help: not under a logarithm, nor with a matrix made by hand. */
  readonly hasPlanes: boolean;
  readonly isLogarithmic: boolean;
  readonly library: (typeof LIBRARY_STATES)[number];
  /** How many scenes or cameras the frame draws, and how many of those come after the first that has a fight. */
  readonly views: number;
  readonly viewsLeft: number;
  /** Objects whose shaders could not be examined. */
  readonly skipped: readonly string[];
}

export interface PageApi {
  status(): Status;
  /** Examines a frame, and holds the page there. */
  diagnose(): Promise<Diagnosis>;
  /** Applies a cure and examines a frame again. For each fight, its share now; null where the two are no longer in view. */
  tryCure(cure: Cure): Promise<(number | null)[]>;
  /** Marks the last diagnosis's pixels on the page. */
  mark(): void;
  /** Takes off marks and cures, and lets the page go on. */
  resume(): void;
  showBar(message: string): void;
}
