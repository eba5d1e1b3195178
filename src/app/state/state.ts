import {
  MAX_ALTITUDE,
  MAX_FOV,
  MIN_ALTITUDE,
  MIN_FOV,
  MIN_SITE_ALTITUDE,
  type Pose,
} from '../camera/Pose.js';
import { MIN_MODEL_FOV, USUAL_TURN, type Turn } from '../camera/modelFraming.js';
import { CONTENT_VIEWS, VIEW_NAMES, VIEWS, type ViewName } from '../camera/views.js';
import { OVERLAYS, type Overlay } from '../compare/legends.js';
import { LAYOUTS, MAX_PANES, type Layout } from '../compare/panes.js';
import { formatSpec, parseSpec, precisionModel, type Coplanar, type Range } from '../../library/lean.js';
import { checkRange, parseCoplanar, storageOf } from '../../library/tools.js';
import { choose, InputError } from '../../common/InputError.js';
import { formatSetting, parseDistance, parseNumber, parseUnit } from '../../common/units.js';
import { QUALITIES } from '../world/Quality.js';
import { UP_AXES, type PlacementOptions } from '../world/UserContent.js';
import { HIDEABLE, type Hideable } from '../world/streaming/parts.js';
import { parseAddress } from '../content/tiles/address.js';
import { withoutKey } from '../../common/withoutKey.js';
import { LESSON_LINKS } from './lessonLinks.js';

const CHARTS = ['none', 'absolute', 'relative'] as const;

export const QUALITY_CHOICES = ['auto', ...QUALITIES] as const;
export type QualityChoice = (typeof QUALITY_CHOICES)[number];

/** `auto` follows the height above the ground: see `rangeAt`. */
export type Near = number | 'auto';

/** What the GPU measures vertices from. From the Earth's centre, float32 is too coarse, and they jitter. */
export const ORIGINS = ['camera', 'earth'] as const;
export type Origin = (typeof ORIGINS)[number];

/** All that the user has chosen, as a value: a change makes a new one. The link, the panel and the command line all read it through `FIELDS`. */
export interface State {
  readonly view: ViewName;
  /** One spec for each pane. */
  readonly strategy: readonly string[];
  /** One for each pane, or one for all. */
  readonly origin: readonly Origin[];
  /** The spec of the floodlight's shadow map; empty for each pane's own. */
  readonly shadow: string;
  /** Whether the later of two surfaces in one plane is made to show. */
  readonly coplanar: Coplanar;
  readonly layout: Layout;
  readonly overlay: Overlay;
  /** The layers of the world that are left out. */
  readonly hide: readonly Hideable[];
  /** The file name of the user's model; a link cannot carry the model itself. */
  readonly model: string;
  /** The user's tileset: its address without any key, or the name of its folder or zip. */
  readonly tiles: string;
  /** Whether an Earth-centred model is shown at its true place, and which of its axes points north. */
  readonly place: boolean;
  readonly up: PlacementOptions['up'];
  /** The model's unit of length, such as `mm`. Empty if none was named, which means metres. */
  readonly unit: string;
  /** How the model is turned in its own view. */
  readonly turn: Turn;
  readonly camera: Readonly<Pose>;
  readonly fov: number;
  /** That of the first pane, and of any that has none of its own. */
  readonly near: Near;
  /** Those of the panes after the first. Empty while all share one. A link gives them by repeating `near`. */
  readonly otherNears: readonly Near[];
  readonly far: number;
  readonly sun: number;
  readonly wipe: number;
  readonly drift: boolean;
  /** Null if the user has not chosen: see `hasMsaa`. */
  readonly msaa: boolean | null;
  readonly quality: QualityChoice;
  readonly chart: (typeof CHARTS)[number];
  /** The chart's integer bit count; 0 for each strategy's own format. */
  readonly bits: number;
  /** Multiplies the city's area. */
  readonly city: number;
  /** The step of the lesson that is open, from 1; 0 for none. */
  readonly lesson: number;
}
/** The fields that a link names. */
export type Key = Exclude<keyof State, 'otherNears'>;

export const DEFAULT_VIEW: ViewName = 'low-orbit';

/** The part of the state that tells of the user's content, when there is none. */
export const NO_CONTENT = {
  model: '',
  tiles: '',
  place: false,
  up: 'auto',
  unit: '',
  turn: USUAL_TURN,
} as const;

/** The fields that name the content, and that stay when a lesson step replaces the rest. */
export const contentFieldsOf = ({ model, tiles, place, up, unit }: State) => ({
  model,
  tiles,
  place,
  up,
  unit,
});

/** The part of the state that a view sets. */
export function viewState(
  view: ViewName,
): Pick<State, 'view' | 'camera' | 'fov' | 'near' | 'otherNears' | 'far' | 'sun'> {
  const { camera, fov, near, far, sun } = VIEWS[view];
  return { view, camera: { ...camera }, fov, near, otherNears: [], far, sun };
}

export function defaultState(view: ViewName = DEFAULT_VIEW): State {
  const display = { layout: 'single', overlay: 'none', wipe: 0.5, drift: false, msaa: null } as const;
  return {
    ...viewState(view),
    ...display,
    strategy: ['reversed-float'],
    origin: ['camera'],
    ...NO_CONTENT,
    quality: 'auto',
    chart: 'none',
    bits: 0,
    city: 1,
    shadow: '',
    coplanar: 'off',
    hide: [],
    lesson: 0,
  };
}

function within(what: string, text: string, value: number, low: number, high: number, unit = ''): number {
  if (value >= low && value <= high) return value;
  throw new InputError(
    `${what} "${text}" is out of range. Use ${low} to ${high > 1e6 ? high.toExponential() : high}${unit}.`,
  );
}

export const parseNumberIn = (what: string, text: string, low: number, high: number, unit = '') =>
  within(what, text, parseNumber(text, what), low, high, unit);

export const parseDistanceIn = (what: string, text: string, low: number, high: number) =>
  within(what, text, parseDistance(text, what), low, high, ' m');

const parseAngle = (what: string, text: string, low: number, high: number) =>
  parseNumberIn(what, text.replace(/\s*(°|deg)\s*$/i, ''), low, high, ' degrees');

function parseCamera(text: string, { tiles, place }: State): Pose {
  const parts = text.split(',');
  if (parts.length !== 5)
    throw new InputError(`camera "${text}" needs five values: lat,lon,altitude,heading,pitch.`);
  return {
    latitude: parseAngle('camera latitude', parts[0], -90, 90),
    longitude: parseAngle('camera longitude', parts[1], -360, 360),
    altitude: parseDistanceIn(
      'camera altitude',
      parts[2],
      tiles || place ? MIN_SITE_ALTITUDE : MIN_ALTITUDE,
      MAX_ALTITUDE,
    ),
    heading: parseAngle('camera heading', parts[3], -360, 360),
    pitch: parseAngle('camera pitch', parts[4], -90, 90),
  };
}

function parseTurn(text: string): Turn {
  const parts = text.split(',');
  if (parts.length !== 2) throw new InputError(`turn "${text}" needs two angles: around,above.`);
  return [parseAngle('turn around', parts[0], -360, 360), parseAngle('turn above', parts[1], -90, 90)];
}

const isUnnamed = (unit: string) => ['', 'auto'].includes(unit.trim().toLowerCase());

/** The metres in a model's unit, given as a name or as a length. glTF's own unit is the metre. */
export function metresIn(unit: string): number {
  if (isUnnamed(unit)) return 1;
  return within('unit', unit, parseUnit(unit, 'unit'), 1e-9, 1e9, ' m');
}

function parseModelUnit(text: string): string {
  metresIn(text);
  return isUnnamed(text) ? '' : text.trim();
}

function parseTiles(text: string, { model }: State): string {
  if (text && model) throw new InputError('A model and a tileset cannot be shown together.');
  // No folder has a slash in its name, so that is an address too.
  return text.includes('/') ? withoutKey(parseAddress(text)) : text;
}

function parseLayers(text: string): Hideable[] {
  const named = text
    .split(/[,\s]+/)
    .filter(Boolean)
    .map((name) => choose('layer', name, HIDEABLE));
  return HIDEABLE.filter((layer) => named.includes(layer));
}

function parseLesson(text: string): number {
  const step = parseNumberIn('lesson', text, 0, LESSON_LINKS.length);
  if (!Number.isInteger(step)) throw new InputError(`lesson "${text}" must be a whole number.`);
  return step;
}

/** With `near=auto`, near is this share of the height. Through a wide lens, the nearest level ground is not much further. */
export const AUTO_NEAR_SHARE = 1 / 4;

/** The planes, from a height above the ground. */
export const rangeAt = ({ near, far }: Pick<State, 'near' | 'far'>, height: number): Range => ({
  near: near === 'auto' ? Math.min(AUTO_NEAR_SHARE * Math.max(height, MIN_ALTITUDE), far / 2) : near,
  far,
});

export const nearOf = ({ near, otherNears }: State, pane: number): Near => otherNears[pane - 1] ?? near;

export const originOf = ({ origin }: State, pane: number): Origin => origin[pane] ?? origin[0];

export const parseSwitch = (what: string) => (text: string) =>
  ['true', '1'].includes(choose(what, text, ['true', 'false', '1', '0']));

/** How each field is read from text, in the order in which a link is applied. Each throws an InputError. */
export const FIELDS: { [K in Key]: (text: string, state: State) => State[K] } = {
  view: (text) => choose('view', text, [...VIEW_NAMES, ...CONTENT_VIEWS]),
  strategy: (text) => [formatSpec(parseSpec(text))],
  origin: (text) => [choose('origin', text, ORIGINS)],
  shadow: (text) => (text === '' ? '' : formatSpec(parseSpec(text))),
  coplanar: parseCoplanar,
  layout: (text) => choose('layout', text, LAYOUTS),
  overlay: (text) => choose('overlay', text, OVERLAYS),
  hide: parseLayers,
  model: (text) => text,
  tiles: parseTiles,
  place: parseSwitch('place'),
  up: (text) => choose('up', text, UP_AXES),
  unit: parseModelUnit,
  turn: parseTurn,
  camera: parseCamera,
  fov: (text, state) =>
    parseAngle('fov', text, state.model || state.tiles ? MIN_MODEL_FOV : MIN_FOV, MAX_FOV),
  near: (text) => (text.trim().toLowerCase() === 'auto' ? 'auto' : parseDistanceIn('near', text, 1e-9, 1e15)),
  far: (text) => parseDistanceIn('far', text, 1e-9, 1e15),
  sun: (text) => parseNumberIn('sun', text, 0, 24, ' hours'),
  wipe: (text) => parseNumberIn('wipe', text, 0, 1),
  drift: parseSwitch('drift'),
  msaa: parseSwitch('msaa'),
  quality: (text) => choose('quality', text, QUALITY_CHOICES),
  chart: (text) => choose('chart', text, CHARTS),
  bits: (text) => (text === '0' ? 0 : storageOf(parseNumber(text, 'bits')).bits),
  city: (text) => parseNumberIn('city', text, 1, 10),
  lesson: parseLesson,
};

/** The rules that span fields. */
export function checkState(state: State): void {
  if (state.strategy.length > MAX_PANES)
    throw new InputError(`At most ${MAX_PANES} strategies fit side by side.`);
  for (const near of [state.near, ...state.otherNears]) {
    const range = rangeAt({ near, far: state.far }, 0);
    if (range.far <= range.near)
      throw new InputError(
        `far (${formatSetting(range.far)}) must be greater than near (${formatSetting(range.near)}).`,
      );
    checkRange(range);
    for (const spec of [...state.strategy, state.shadow]) if (spec) precisionModel(spec, range);
  }
}

/** The strategies that have a pane. */
export function shownStrategies({ strategy, layout }: State): string[] {
  return strategy.slice(0, { single: 1, wipe: 2, grid: MAX_PANES }[layout]);
}

/** Whether the panes are labelled with their counts of wrong pixels, or their jitter. */
export const showsFigures = ({ layout, overlay, view, origin }: State) =>
  layout !== 'single' || origin[0] === 'earth' || overlay === 'errors' || view === 'floodlight';

/** Adds rivals until a layout has something to compare. */
export function withEnoughPanes(strategies: readonly string[], layout: Layout, least = 2): string[] {
  if (layout === 'single' || strategies.length >= least) return [...strategies];
  const extras = ['standard', 'reversed-float', 'vertex-log', 'fragment-log'].filter(
    (spec) => !strategies.includes(spec),
  );
  return [...strategies, ...extras].slice(0, layout === 'wipe' ? 2 : 4);
}
