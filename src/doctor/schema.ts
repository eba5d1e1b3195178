/*
 * What the doctor's two halves say to each other: `node/`, in the command line, and `page/`, in a stranger's page.
 * That page can change any answer, so each is parsed here, which keeps only known fields of a bounded size.
 */
import * as v from 'valibot';
import { MAX_FIGHTS } from '../app/truth/Fight.js';
import { DEPTH_FORMATS } from '../library/precision/formats.js';

/** The name of the script's one global. */
export const GLOBAL = '__planetDepthDoctor';
/** A diagnosis has the fights that are listed, and then one more of each other pair of materials, for the cure's sake. */
export const MAX_DESCRIBED = 30;
export const CAUSES = ['jitter', 'precision', 'coplanar'] as const;
export type Cause = (typeof CAUSES)[number];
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

const MAX_TEXT_LENGTH = 400;
/** No honest list is longer, but for those with limits of their own. */
const MAX_LIST_LENGTH = 200;
/** The eight bytes that a PNG begins with, as far as they fill whole characters of base64. */
const PNG_SIGNATURE = 'iVBORw0KGg';

/** The schema of each answer. `scrub` takes the address's keys out of a text. */
export function answersFor(scrub: (text: string) => string) {
  const text = v.pipe(
    v.string(),
    v.transform((whole) => scrub(whole).slice(0, MAX_TEXT_LENGTH)),
  );
  const number = v.pipe(v.number(), v.finite());
  const share = v.pipe(number, v.toMinValue(0 as number), v.toMaxValue(1 as number));
  const numbers = (length: number) => v.pipe(v.array(number), v.length(length));
  const list = <Item extends v.GenericSchema>(item: Item, maxLength = MAX_LIST_LENGTH) =>
    v.pipe(
      v.array(v.unknown()),
      v.transform((items) => items.slice(0, maxLength)),
      v.array(item) as v.GenericSchema<unknown[], v.InferOutput<Item>[]>,
    );
  const nothing = v.optional(v.never());

  const status = v.object({
    /** The canvases on which three.js has drawn a scene, and the draws of all those scenes. */
    canvases: number,
    draws: number,
    /** Changes when a camera or an object moves. */
    motion: v.fallback(number, 0),
    /** The labels of the canvases that are drawn on the GPU by something that the doctor cannot examine. */
    foreign: list(text),
    /** What the page has been seen to use: `canvas`, each kind of context, `worker`, `webgpu`, `three loaded`, `three` for a WebGLRenderer, `three on WebGL1` and `three has drawn`. */
    signs: list(text),
    /** The revision of a three.js too old to announce its renderers; otherwise 0. */
    oldRevision: number,
    isLost: v.boolean(),
    /** Whether Examine has been pressed since `clearRequest` was last called. */
    isExamineRequested: v.boolean(),
  });

  /** One scene, as one camera draws it on a canvas. */
  const view = v.object({
    canvas: number,
    camera: number,
    near: number,
    far: number,
    /** The least and greatest distance of anything in view. */
    nearest: number,
    farthest: number,
    /** Whether one of the user's cameras comes much closer to a surface than the page's own. */
    hasCloseUp: v.boolean(),
    isPerspective: v.boolean(),
    /** Whether moving the near plane can help: not under a logarithm, nor with a matrix or a near that the page sets itself. */
    canMovePlanes: v.boolean(),
    /** False if a shader of the scene knows nothing of three.js's logarithm, or a material has a polygon offset, in view or not. */
    takesLogarithm: v.boolean(),
    hasDepthTexture: v.boolean(),
    depth: v.picklist(['standard', 'logarithmic', 'reversed']),
    format: v.picklist(DEPTH_FORMATS),
    /** The library cannot be put into the page if it is there already, or if the page's three.js is too old. */
    library: v.picklist(['possible', 'in use', 'too old']),
  });

  const object = v.object({
    /** What a user can search their code for. */
    details: v.object({
      type: text,
      geometry: text,
      colour: v.nullable(text),
      texture: v.nullable(text),
      /** In the world. */
      position: numbers(3),
      /** The `file:line` that made the object, and the lines that called that one. */
      source: v.nullable(text),
      callers: list(text),
    }),
    /** Its name, if that finds it, and its index among the children at each level of the scene. */
    name: text,
    path: list(number),
    /** The same for objects that share their materials. */
    material: number,
    hasMaterialList: v.boolean(),
    /** Its material's polygon offset, as factor and units. */
    offset: numbers(2),
    isLine: v.boolean(),
  });

  /** Large numbers that shake an object. */
  const jitter = v.object({
    /** `world space` is a skeleton, or a shader that goes through `viewMatrix`. `projection` is a map's, with the view folded in. */
    where: v.picklist(['vertices', 'instances', 'world space', 'projection']),
    size: number,
    /** One step of float32 at that size, on screen. */
    pixels: number,
    /** The grid that the stored coordinates are rounded to already; 0 if they are near their origin. */
    storedStep: number,
  });

  /** A camera in the world, and a point that it looks at. */
  const pose = v.object({ position: numbers(3), target: numbers(3) });

  /** A camera other than the page's. `degrees` is how far it has gone round what the page looks at, and `distance` is to its target. */
  const vantage = v.object({
    ...pose.entries,
    way: v.picklist(['given', 'back', 'round', 'up', 'close']),
    degrees: number,
    distance: number,
  });

  /** A FightingPair, or one object that shakes, with lengths in the scene's own units. */
  const fight = v.object({
    objects: list(text, 2),
    /** The indices of its view and its objects in the diagnosis. */
    view: number,
    members: list(number, 2),
    gap: number,
    distance: number,
    cause: v.picklist(CAUSES),
    /** Of its canvas's pixels: those that are wrong now, and those that the slightest movement makes wrong. */
    share,
    /** The depth buffer's step there, along the view axis. */
    step: number,
    jitter: v.nullable(jitter),
    /** Null if it is on screen. Otherwise the first other camera that shows it. */
    vantage: v.nullable(vantage),
    /** Whether the second object comes later, and so would hide the first if the later face won. */
    isBuried: v.boolean(),
    /** Whether the two have the same vertices in the same place. */
    isDuplicate: v.boolean(),
    /** What to add to the first object's `position` to part them. Null if that is not how it is placed. */
    lift: v.nullable(numbers(3)),
  });

  const diagnosis = v.pipe(
    v.object({
      /** The labels of the canvases that were examined. */
      canvases: list(text),
      views: list(view),
      /** The page's own camera for each canvas, and every other that was tried. */
      cameras: list(pose),
      vantages: list(vantage),
      objects: list(object),
      /** The largest, of so many `pairs`. Together those have this `share` of the worst canvas's pixels. */
      fights: list(fight, MAX_DESCRIBED),
      pairs: number,
      share,
      /** Objects whose shaders did not compile for the examination. */
      skipped: list(text, MAX_FIGHTS),
      /** In sentences: whatever else was left out, and what else is worth knowing. */
      unexamined: list(text),
      notes: list(text),
    }),
    // Every index must be of something that is there.
    v.check(
      ({ canvases, views, objects, fights }) =>
        views.every(({ canvas }) => canvas in canvases) &&
        fights.every(
          ({ view, members }) => view in views && members.length > 0 && members.every((i) => i in objects),
        ),
    ),
  );

  /** The same moment of the page, with a cure. */
  const trial = v.object({
    /** Each described fight's share now. */
    shares: list(share),
    /** The shares of all fights, described or not, added up by cause. */
    left: v.object({ jitter: number, precision: number, coplanar: number }),
    /** The pixels that changed outside the fights, and their share of the worst canvas. */
    harmedPixels: number,
    changedElsewhere: share,
  });

  return {
    text,
    device: v.object({
      renderer: text,
      clipControl: v.boolean(),
      /** The formats that the driver stores as others. */
      storedAs: v.record(v.picklist(DEPTH_FORMATS), v.picklist(DEPTH_FORMATS)),
    }),
    status,
    diagnose: diagnosis,
    tryCure: trial,
    tryLater: share,
    crops: list(v.pipe(v.string(), v.startsWith(PNG_SIGNATURE)), MAX_FIGHTS),
    mark: nothing,
    show: nothing,
    resume: nothing,
    showToolbar: nothing,
    clearRequest: nothing,
  };
}

type Immutable<T> = { readonly [Key in keyof T]: Immutable<T[Key]> };
export type Answers = ReturnType<typeof answersFor>;
export type Answer<Name extends keyof Answers> = Immutable<v.InferOutput<Answers[Name]>>;

export type DriverFacts = Answer<'device'>;
/** What the page, or one of its iframes, has done so far. */
export type Status = Answer<'status'>;
export type Diagnosis = Answer<'diagnose'>;
export type Trial = Answer<'tryCure'>;
export type PageView = Diagnosis['views'][number];
export type PageObject = Diagnosis['objects'][number];
export type PageFight = Diagnosis['fights'][number];
export type ObjectDetails = PageObject['details'];
export type Pose = Diagnosis['cameras'][number];
export type Jitter = NonNullable<PageFight['jitter']>;
export type Vantage = NonNullable<PageFight['vantage']>;

/** The order of fights, within a diagnosis and in the report: those on screen first, and then the larger. */
export const compareFights = (a: Pick<PageFight, 'vantage' | 'share'>, b: typeof a) =>
  Number(a.vantage !== null) - Number(b.vantage !== null) || b.share - a.share;

/** One part of a cure. Canvases, cameras, views and objects are given by their numbers in the diagnosis. */
export type Change =
  | { readonly kind: 'planes'; readonly camera: number; readonly near: number; readonly far: number }
  | { readonly kind: 'offset'; readonly object: number; readonly factor: number; readonly units: number }
  | { readonly kind: 'lift'; readonly object: number; readonly by: readonly number[] }
  | { readonly kind: 'hide'; readonly object: number }
  /** It goes earlier in the render order. */
  | { readonly kind: 'lower'; readonly object: number }
  /** The view's render target gets 24 bits of depth. */
  | { readonly kind: 'bits'; readonly view: number }
  | { readonly kind: 'logarithm'; readonly canvas: number }
  | {
      readonly kind: 'library';
      readonly canvas: number;
      readonly strategy: string;
      readonly coplanar: boolean;
    }
  | { readonly kind: 'recentre'; readonly view: number; readonly beyond: number }
  /** The world is moved for each frame, so that the eye is at its origin. */
  | { readonly kind: 'origin'; readonly view: number };

/** Whether a change is to the scene itself, which the page's own code may undo in a later frame. */
export const changesScene = ({ kind }: Change) => kind === 'lift' || kind === 'recentre';

/** The other cameras to examine from: the user's own, and with `explores` those that the doctor chooses. */
export interface Cameras {
  readonly given: readonly Pose[];
  readonly explores: boolean;
}

export interface PageApi {
  /** For a blank page. */
  device(): DriverFacts;
  status(): Status;
  /** Holds the page at its last frame, and examines that. */
  diagnose(cameras: Cameras): Promise<Diagnosis>;
  /** Marks the fights on the page. It is given the number that each is listed under, or 0. */
  mark(numbers: readonly number[]): void;
  tryCure(changes: readonly Change[]): Trial;
  /** Lets the page run for a while with a cure, and returns the share of the pixels in which the described pairs then fight. The held moment is lost. */
  tryLater(changes: readonly Change[]): Promise<number>;
  /** Draws the held frame on the page's canvases, with a cure. */
  show(changes: readonly Change[]): void;
  /** An enlarged part of each of some fights, with a cure, as a PNG in base64. */
  crops(request: {
    readonly fights: readonly number[];
    readonly changes: readonly Change[];
  }): Answer<'crops'>;
  /** Takes off marks and cures, and lets the page go on. */
  resume(): void;
  showToolbar(message: string): void;
  clearRequest(): void;
}
