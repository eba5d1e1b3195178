import type { DepthFormat } from '../library/precision/formats.js';
import type { FightingPair } from '../app/truth/Fight.js';

/* What the command line and the script in a page say to each other. The page can change any of it. */

/** The name of the script's one global. */
export const GLOBAL = '__planetDepthDoctor';
export { MOST_FIGHTS } from '../app/truth/Fight.js';
/** A diagnosis has the fights that are listed, and then one more of each other pair of materials, for the cure's sake. */
export const MOST_DESCRIBED = 30;
/** Whether the library can be put into the page: not if it is there already, nor if its three.js is too old. */
export const LIBRARY_STATES = ['possible', 'in use', 'too old'] as const;
export const CAUSES = ['jitter', 'precision', 'coplanar'] as const;
export type Cause = (typeof CAUSES)[number];
export const JITTER_PLACES = ['vertices', 'instances', 'world space', 'projection'] as const;
/** The colour that marks each listed fight, and last that of all the others. */
export const MARK_COLOURS = [
  '#ff00ff',
  '#00ffff',
  '#ffff00',
  '#00ff00',
  '#ff8000',
  '#8080ff',
  '#ff80a0',
  '#00c090',
  '#c060ff',
  '#ff2020',
  '#ffffff',
] as const;

/** What one frame of a page has done so far. */
export interface Status {
  /** Its canvases on which three.js has drawn a scene, and the draws of all those scenes. */
  readonly canvases: number;
  readonly draws: number;
  /** Changes when a camera or an object moves. */
  readonly motion: number;
  /** The labels of its canvases that are drawn on the GPU by something that the doctor cannot examine. */
  readonly foreign: readonly string[];
  /** What it has been seen to use: `canvas`, each kind of context, `worker`, `three loaded`, and `three` for a WebGLRenderer. */
  readonly signs: readonly string[];
  /** The revision of a three.js too old to announce its renderers; otherwise 0. */
  readonly oldRevision: number;
  readonly isLost: boolean;
  /** Whether Examine has been pressed since the last status. */
  readonly isAsked: boolean;
}

export interface Device {
  readonly renderer: string;
  readonly clipControl: boolean;
  /** The formats that the driver stores as others. */
  readonly storedAs: Partial<Record<DepthFormat, DepthFormat>>;
}

/** One part of a cure. Canvases, cameras, views and objects are given by their numbers in the diagnosis. */
export type Change =
  | { readonly kind: 'planes'; readonly camera: number; readonly near: number; readonly far: number }
  | { readonly kind: 'offset'; readonly object: number; readonly factor: number; readonly units: number }
  | { readonly kind: 'lift'; readonly object: number; readonly by: readonly number[] }
  | { readonly kind: 'hide'; readonly object: number }
  /** It goes earlier in the render order. */
  | { readonly kind: 'lower'; readonly object: number }
  | { readonly kind: 'logarithm'; readonly canvas: number }
  | {
      readonly kind: 'library';
      readonly canvas: number;
      readonly strategy: string;
      readonly coplanar: boolean;
    }
  | { readonly kind: 'recentre'; readonly view: number }
  /** The world is moved for each frame, so that the eye is at its origin. */
  | { readonly kind: 'origin'; readonly view: number };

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

/** What a user can search their code for. */
export interface ObjectDetails {
  readonly type: string;
  readonly geometry: string;
  readonly colour: string | null;
  readonly texture: string | null;
  /** In the world. */
  readonly position: readonly number[];
  /** The `file:line` that made it, and the lines that called that one. */
  readonly source: string | null;
  readonly callers: readonly string[];
}

export interface PageObject {
  readonly details: ObjectDetails;
  /** Its name, if that finds it, and its index among the children at each level of the scene. */
  readonly name: string;
  readonly path: readonly number[];
  /** The same for objects that share their materials. */
  readonly material: number;
  readonly hasMaterialList: boolean;
  /** Its material's polygon offset, as factor and units. */
  readonly offset: readonly number[];
  readonly isLine: boolean;
}

/** A camera that `--explore` has made from the page's: turned about what it looks at, or pulled back from that. */
export interface Vantage {
  readonly degrees: number;
  readonly distance: number;
}

/** A pair that the doctor has found, or one object that shakes, with lengths in the scene's own units. */
export interface PageFight extends FightingPair {
  readonly view: number;
  /** The numbers of its objects. */
  readonly members: readonly number[];
  /** Of its canvas's pixels: those that are wrong now, and those that the slightest movement makes wrong. */
  readonly share: number;
  /** The depth buffer's step there, along the view axis. */
  readonly step: number;
  readonly jitter: Jitter | null;
  /** Null if it is on screen. Otherwise the nearest camera found that shows it. */
  readonly vantage: Vantage | null;
  /** Whether the second object comes later, and so would hide the first if the later face won. */
  readonly isBuried: boolean;
  /** Whether the two have the same vertices in the same place. */
  readonly isDuplicate: boolean;
  /** What to add to the first one's `position` to part them. Null if that is not how it is placed. */
  readonly lift: readonly number[] | null;
}

/** One scene, as one camera draws it on a canvas. */
export interface PageView {
  readonly canvas: number;
  readonly camera: number;
  readonly near: number;
  readonly far: number;
  /** The least and greatest distance of anything in view. */
  readonly nearest: number;
  readonly farthest: number;
  readonly isPerspective: boolean;
  /** Whether moving the near plane can help: not under a logarithm, nor with a matrix or a near that the page sets itself. */
  readonly hasPlanes: boolean;
  readonly depth: 'standard' | 'logarithmic' | 'reversed';
  readonly format: DepthFormat;
  readonly library: (typeof LIBRARY_STATES)[number];
}

export interface Diagnosis {
  /** The labels of the canvases that were examined. */
  readonly canvases: readonly string[];
  readonly views: readonly PageView[];
  /** How many other cameras `--explore` tried. */
  readonly vantages: number;
  readonly objects: readonly PageObject[];
  /** The largest, of so many `pairs`. Together those have this `share` of the worst canvas's pixels. */
  readonly fights: readonly PageFight[];
  readonly pairs: number;
  readonly share: number;
  /** Objects whose shaders did not compile for the examination. */
  readonly skipped: readonly string[];
  /** In sentences: whatever else was left out, and what else is worth knowing. */
  readonly unexamined: readonly string[];
  readonly notes: readonly string[];
}

/** The same moment of the page, with a cure. */
export interface Trial {
  /** Each described fight's share now. */
  readonly shares: readonly number[];
  /** The shares of all fights, described or not, added up by cause. */
  readonly left: Readonly<Record<Cause, number>>;
  /** The pixels that changed outside the fights, and their share of the worst canvas. */
  readonly harmedPixels: number;
  readonly changedElsewhere: number;
}

export interface PageApi {
  /** For a blank page. */
  device(): Device;
  status(): Status;
  /** Holds the page at its last frame, and examines that. */
  diagnose(options: { readonly explores: boolean }): Promise<Diagnosis>;
  /** Marks the fights on the page. It is given the number that each is listed under, or 0. */
  mark(numbers: readonly number[]): void;
  tryCure(changes: readonly Change[]): Trial;
  /** Draws the held frame on the page's canvases, with a cure. */
  show(changes: readonly Change[]): void;
  /** An enlarged part of each of the first fights, as a PNG in base64. */
  crops(changes: readonly Change[]): string[];
  /** Takes off marks and cures, and lets the page go on. */
  resume(): void;
  showBar(message: string): void;
}
