import { fittedLens, VIEWS } from '../camera/views.js';
import type { Overlay } from '../compare/legends.js';
import { layOutPanes, type Pane } from '../compare/panes.js';
import type { Coplanar, Range } from '../../library/lean.js';
import { formatSetting } from '../../common/units.js';
import { nearOf, originOf, shownStrategies, type Near, type Origin, type State } from '../state/state.js';
import type { ClipFades } from '../world/Scenery.js';
import {
  hasMsaa,
  rangeOf,
  sceneLayoutOf,
  type SceneLayout,
  type Size,
  type Surroundings,
} from './SceneLayout.js';

/** One pane's frame, as a value: all that decides its pixels. Its rectangles are on the canvas. */
export interface PaneDescription extends Pane {
  /** Panes that share this object share their geometry, which is then chosen only once. */
  readonly sceneLayout: SceneLayout;
  readonly range: Range;
  /** Its near as the user gave it, if another pane has a different one. */
  readonly ownNear: Near | null;
  /** Its origin, unless that is the camera in every pane. */
  readonly origin: Origin | null;
  readonly strategy: string;
  /** The spec of the floodlight's shadow map; null for the pane's own. */
  readonly shadow: string | null;
  readonly coplanar: Coplanar;
  readonly samples: number;
  readonly overlay: Overlay;
}

/** One frame of the whole canvas, as a value. Its size is the canvas's. */
export interface FrameDescription extends Size {
  /** What it was made from, and so what a link to it says. */
  readonly state: State;
  readonly panes: readonly PaneDescription[];
}

/** What the screen, the clock and a clip add to the state. The size is the canvas's at full resolution. */
export interface FrameOptions extends Size {
  /** The share of that resolution to draw at. Default: 1. */
  readonly scale?: number;
  /** From 0 to 1. Default: 0. */
  readonly driftPhase?: number;
  /** The height to keep free above each pane of a grid, at full resolution. Default: 0. */
  readonly labelStrip?: number;
  /** Whether a view's own lens is widened for panes that are too narrow for its subject. Default: false. */
  readonly fitsLens?: boolean;
  /** For a frame of a clip. Without this, changes of detail fade by the page's clock. */
  readonly fades?: ClipFades;
}

/** The most that every WebGL2 device has. */
const MSAA_SAMPLES = 4;

/** A canvas has at least one pixel. */
const scaled = ({ width, height }: Size, scale: number): Size => ({
  width: Math.max(Math.round(width * scale), 1),
  height: Math.max(Math.round(height * scale), 1),
});

export function panesOf(
  state: State,
  canvas: Pick<FrameOptions, keyof Size | 'labelStrip'>,
  scale = 1,
): Pane[] {
  const { width, height } = scaled(canvas, scale);
  const labelStrip = Math.round((canvas.labelStrip ?? 0) * scale);
  return layOutPanes(state.layout, shownStrategies(state).length, state.wipe, width, height, labelStrip);
}

/** `PaneDescription.origin`, for each of so many panes. */
export function namedOrigins(state: State, panes: number): (Origin | null)[] {
  const origins = Array.from({ length: panes }, (_, pane) => originOf(state, pane));
  return origins.includes('earth') ? origins : origins.map(() => null);
}

/** The lens that a state is drawn with. One that the user chose is left alone. */
export function lensOf(state: State, frameOptions: FrameOptions): number {
  if (!frameOptions.fitsLens || state.fov !== VIEWS[state.view].fov) return state.fov;
  const [{ picture }] = panesOf(state, frameOptions);
  return fittedLens(state.view, picture.width / picture.height);
}

/** Works out a frame. It changes nothing, and needs no GPU. */
export function describeFrame(
  state: State,
  surroundings: Surroundings,
  frameOptions: FrameOptions,
): FrameDescription {
  const { scale = 1, driftPhase = 0, fades } = frameOptions;
  const [{ picture: full }] = panesOf(state, frameOptions);
  // A software rasteriser is held up by vertices as much as by pixels, so detail drops with the scale, by less.
  const detail = { width: full.width * Math.sqrt(scale), height: full.height * Math.sqrt(scale) };
  const sceneLayout = sceneLayoutOf(
    { ...state, fov: lensOf(state, frameOptions) },
    surroundings,
    detail,
    driftPhase,
    fades,
  );
  const strategies = shownStrategies(state);
  const nearsDiffer = strategies.some((_, i) => nearOf(state, i) !== state.near);
  const origins = namedOrigins(state, strategies.length);
  const panes = panesOf(state, frameOptions, scale).map((pane, i) => ({
    ...pane,
    sceneLayout,
    range: rangeOf(state, surroundings, i),
    ownNear: nearsDiffer ? nearOf(state, i) : null,
    origin: origins[i],
    strategy: strategies[i],
    shadow: state.shadow || null,
    coplanar: state.coplanar,
    samples: hasMsaa(state, surroundings) ? MSAA_SAMPLES : 0,
    overlay: state.overlay,
  }));
  return { state, ...scaled(frameOptions, scale), panes };
}

/** The state for a saved picture's link. It names the lens, the level and the MSAA that were used, so it opens alike on any device. */
export function savedStateOf({ state, panes: [{ sceneLayout, samples }] }: FrameDescription): State {
  const { quality } = sceneLayout.scenery;
  const isUsualOnPage = samples > 0 === (quality === 'high');
  return { ...state, fov: sceneLayout.fov, quality, msaa: isUsualOnPage ? state.msaa : samples > 0 };
}

/** The same frame under another overlay. */
export const withOverlay = (description: FrameDescription, overlay: Overlay): FrameDescription => ({
  ...description,
  state: { ...description.state, overlay },
  panes: description.panes.map((pane) => ({ ...pane, overlay })),
});

/** The same frame with one strategy in every pane. */
export const withStrategy = (description: FrameDescription, strategy: string): FrameDescription => ({
  ...description,
  state: { ...description.state, strategy: description.panes.map(() => strategy) },
  panes: description.panes.map((pane) => ({ ...pane, strategy })),
});

/** What a pane is called, on the page and in pictures. */
export function labelOf(
  pane: Pick<PaneDescription, 'strategy' | 'coplanar'> & Partial<Pick<PaneDescription, 'ownNear' | 'origin'>>,
): string {
  const { strategy, coplanar, ownNear, origin } = pane;
  return [
    strategy,
    ...(ownNear ? [`near ${ownNear === 'auto' ? ownNear : formatSetting(ownNear)}`] : []),
    ...(origin ? [`origin ${origin}`] : []),
    ...(coplanar === 'last' ? ['later face wins'] : []),
  ].join(', ');
}

/** The spec of the shadow map that a pane is drawn with. */
export const shadowOf = ({ shadow, strategy }: PaneDescription) => shadow ?? strategy;
