import type { Pose } from '../camera/Pose.js';
import { MAX_PANES, type Layout } from '../compare/panes.js';
import { checkRange } from '../../library/tools.js';
import { attempt, InputError } from '../../common/InputError.js';
import { LESSON_LINKS } from './lessonLinks.js';
import {
  checkState,
  defaultState,
  FIELDS,
  nearOf,
  originOf,
  rangeAt,
  withEnoughPanes,
  type Key,
  type State,
} from './state.js';

const KEYS = Object.keys(FIELDS) as Key[];

/** A state while it is being read. */
type Draft = { -readonly [K in keyof State]: State[K] };

/** What the page shows at its bare address. Any link that names something keeps the released defaults. */
export const OPENING_LINK =
  '?view=low-orbit&strategy=standard&strategy=reversed-float&layout=wipe&drift=true';

export const isBare = (query: string) => !KEYS.some((key) => new URLSearchParams(query).has(key));

/** A link that names a lesson step and no view gets what it leaves out from that step. */
function withLesson(given: URLSearchParams): URLSearchParams {
  if (given.has('view')) return given;
  const step = new URLSearchParams(LESSON_LINKS[Number(given.getAll('lesson').at(-1)) - 1]);
  // A step's nears and origins are for its own panes.
  if (given.has('strategy') && step.has('near')) step.set('near', step.get('near') as string);
  if (given.getAll('strategy').length > 2 && step.has('origin'))
    step.set('origin', step.get('origin') as string);
  return new URLSearchParams([...[...step].filter(([key]) => !given.has(key)), ...given]);
}

export const impliedLayout = (strategies: number): Layout => (strategies > 1 ? 'grid' : 'single');

/** Reads a query string. A bad value is named in `faults` and left at its default; the rest is kept. */
export function readLink(query: string | URLSearchParams): { state: State; faults: string[] } {
  const parameters = withLesson(new URLSearchParams(query));
  const faults: string[] = [];
  const tolerate = (task: () => void) => attempt(task, (fault) => faults.push(fault));
  let state: Draft = defaultState(parameters.get('tiles') ? 'tiles' : undefined);
  for (const key of KEYS.filter((each) => each !== 'strategy')) {
    const text = parameters.getAll(key).at(-1);
    if (text === undefined) continue;
    tolerate(() => Object.assign(state, { [key]: FIELDS[key](text, state) }));
    if (key === 'view') state = defaultState(state.view);
  }
  const defaults = defaultState(state.view);
  if (state.near !== 'auto' && !tolerate(() => checkRange(rangeAt(state, 0)))) {
    if (defaults.far > state.near) state.far = defaults.far;
    else state.near = defaults.near;
    if (state.far <= rangeAt(state, 0).near) state.far = defaults.far;
  }
  if (!tolerate(() => checkState({ ...state, strategy: [] }))) state.shadow = '';
  const strategies: string[] = [];
  for (const text of parameters.getAll('strategy')) {
    tolerate(() => {
      const strategy = [...strategies, ...FIELDS.strategy(text, state)];
      checkState({ ...state, strategy });
      strategies.push(strategy[strategies.length]);
    });
  }
  if (strategies.length > 0) state.strategy = strategies;
  const origins = parameters.getAll('origin');
  // Several origins make as many panes of one strategy.
  if (origins.length > 1 && state.strategy.length === 1)
    state.strategy = origins.slice(0, MAX_PANES).map(() => state.strategy[0]);
  if (!parameters.has('layout')) state.layout = impliedLayout(state.strategy.length);
  state.strategy = withEnoughPanes(state.strategy, state.layout);
  const nears = parameters.getAll('near');
  // With one pane the last counts, as it does for any field that is repeated.
  if (nears.length > 1 && state.strategy.length > 1) tolerate(() => (state = withNears(state, nears)));
  if (origins.length > 1)
    tolerate(
      () => (state.origin = byPane('origin', origins, state).flatMap((text) => FIELDS.origin(text, state))),
    );
  return { state, faults: [...new Set(faults)] };
}

/** The same texts, if there is one for each pane. */
function byPane(key: Key, texts: readonly string[], { strategy: { length } }: State): readonly string[] {
  if (texts.length === length) return texts;
  throw new InputError(
    `${key} is given ${texts.length} times. Give it once, or once for each of the ${length} panes.`,
  );
}

function withNears(state: State, texts: readonly string[]): State {
  const [near, ...otherNears] = byPane('near', texts, state).map((text) => FIELDS.near(text, state));
  const next = { ...state, near, otherNears };
  checkState(next);
  return next;
}

/** Like `readLink`, but the first fault is thrown. */
export function readLinkStrictly(query: string | URLSearchParams): State {
  const { state, faults } = readLink(query);
  if (faults.length > 0) throw new InputError(faults[0]);
  return state;
}

export const formatPose = (pose: Pose) =>
  [pose.latitude, pose.longitude, pose.altitude, pose.heading, pose.pitch].join();

/** The view, the strategies, and whatever differs from the view. Numbers keep every bit: a telescope needs them. */
export function writeLink(state: State): string {
  const defaults = { ...defaultState(state.view), layout: impliedLayout(state.strategy.length) };
  const textOf = (from: State, key: Key) => (key === 'camera' ? formatPose(from.camera) : String(from[key]));
  const pairs = KEYS.flatMap((key) => {
    if (key === 'strategy') return state.strategy.map((spec) => [key, spec]);
    if (key === 'near' && state.otherNears.length > 0 && state.strategy.length > 1)
      return state.strategy.map((_, pane) => [key, String(nearOf(state, pane))]);
    if (key === 'origin') {
      const origins = state.strategy.map((_, pane) => originOf(state, pane));
      if (new Set(origins).size > 1) return origins.map((origin) => [key, origin]);
      return origins[0] === defaults.origin[0] ? [] : [[key, origins[0]]];
    }
    const stated = key === 'view' || (key === 'layout' && state.layout !== 'single');
    return stated || textOf(state, key) !== textOf(defaults, key) ? [[key, textOf(state, key)]] : [];
  });
  const encode = (text: string) => encodeURIComponent(text).replace(/%2C|%2F|%3A|%3D/g, decodeURIComponent);
  return `?${pairs.map(([key, text]) => `${key}=${encode(text)}`).join('&')}`;
}
