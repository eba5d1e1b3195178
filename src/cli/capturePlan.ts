import { readLinkStrictly } from '../app/state/link.js';
import { checkState, defaultState, FIELDS, parseDistanceIn, parseNumberIn } from '../app/state/state.js';
import { MAX_ALTITUDE } from '../app/camera/Pose.js';
import { MAX_PANES } from '../app/compare/panes.js';
import { CONTENT_VIEWS, VIEW_NAMES, type ViewName } from '../app/camera/views.js';
import { STRATEGY_NAMES } from '../library/lean.js';
import { InputError } from '../common/InputError.js';
import type { BrowserOptions } from './launch.js';
import { findModelFiles, type ModelFiles } from './modelFiles.js';
import { findTilesFiles, type TilesFiles } from './tilesFiles.js';

export const DEFAULT_SIZE = '1280x720';
const MAX_SIDE = 8192;
const MAX_PIXELS = 7680 * 4320;
/** The options that are also fields of a link. */
const LINK_FIELDS = [
  'camera',
  'fov',
  'far',
  'sun',
  'overlay',
  'shadow',
  'coplanar',
  'hide',
  'unit',
  'turn',
  'up',
  'quality',
] as const;

export interface CaptureOptions
  extends BrowserOptions, Partial<Record<(typeof LINK_FIELDS)[number], string>> {
  readonly view?: string[];
  readonly strategy?: string[];
  readonly near?: string[];
  readonly origin?: string[];
  readonly msaa?: boolean;
  readonly truth?: boolean;
  readonly model?: string;
  readonly tiles?: string;
  readonly inPlace?: boolean;
  readonly distance?: string;
  readonly size: string;
  readonly out: string;
  readonly animate?: boolean;
  readonly maxWrong?: string;
}

interface PlannedStrategy {
  readonly asked: string;
  readonly spec: string;
  /** As they were given, if they were. */
  readonly near?: string;
  readonly origin?: string;
  readonly file: string;
}

export interface CapturePlan {
  readonly views: { readonly name: ViewName; readonly link: URLSearchParams }[];
  readonly strategies: PlannedStrategy[];
  readonly width: number;
  readonly height: number;
  readonly maxWrong: number;
  readonly model: ModelFiles | null;
  readonly tiles: TilesFiles | null;
  readonly distance: number | null;
}

export function parseSize(text: string): [number, number] {
  const [width, height] = (/^\s*(\d+)\s*[x×]\s*(\d+)\s*$/i.exec(text) ?? []).slice(1).map(Number);
  if (Math.min(width, height) >= 1 && Math.max(width, height) <= MAX_SIDE && width * height <= MAX_PIXELS)
    return [width, height];
  throw new InputError(
    `--size "${text}" must be WIDTHxHEIGHT, such as ${DEFAULT_SIZE}: 1 to ${MAX_SIDE} each, and no more pixels than 7680x4320.`,
  );
}

export function parseShare(option: string, text: string): number {
  const percent = /^(.*)%\s*$/.exec(text);
  return percent
    ? parseNumberIn(option, percent[1], 0, 100, '%') / 100
    : parseNumberIn(option, text, 0, 1, ', or a percentage such as 0.1%');
}

/** Several origins are compared under one strategy, unless there is a strategy for each. */
function strategiesOf({ strategy, origin: origins = [] }: CaptureOptions): readonly string[] {
  if (origins.length < 2) return strategy ?? STRATEGY_NAMES.slice(0, 4);
  const given = strategy ?? defaultState().strategy;
  if (given.length === 1) return origins.map(() => given[0]);
  if (given.length === origins.length) return given;
  throw new InputError(
    `--origin is given ${origins.length} times. Give it once, or once for each of the ${given.length} strategies.`,
  );
}

/** A strategy that is asked for twice with one near and origin is captured once. */
function planStrategies(options: CaptureOptions): PlannedStrategy[] {
  const { near: nears = [], origin: origins = [] } = options;
  const strategy = strategiesOf(options);
  // With one strategy the last counts, as it does for any option that is repeated.
  const isNearShared = nears.length !== strategy.length;
  // The last of a repeated flag has always counted, so this is no error.
  if (isNearShared && nears.length > 1 && strategy.length > 1)
    console.error(
      `--near is given ${nears.length} times for ${strategy.length} strategies, so the last counts for all.`,
    );
  const planned: PlannedStrategy[] = [];
  for (const [index, asked] of strategy.entries()) {
    const near = isNearShared ? nears.at(-1) : nears[index];
    const origin = origins[index] ?? origins[0];
    if (planned.some((other) => other.asked === asked && other.near === near && other.origin === origin))
      continue;
    const [spec] = FIELDS.strategy(asked, defaultState());
    // Colons cannot stand in a Windows file name, and some file systems ignore letter case.
    const stem = asked
      .toLowerCase()
      .replace(/\s/g, '')
      .replace(/[^a-z0-9.=-]/g, '_');
    let file = stem;
    for (let n = 2; planned.some((other) => other.file === file); n++) file = `${stem}-${n}`;
    planned.push({ asked, spec, near, origin, file });
  }
  return planned;
}

/** A link holds several nears or origins only as those of its panes, so it then names the strategies too. */
function addPanes(link: URLSearchParams, strategies: readonly PlannedStrategy[]): void {
  for (const key of ['near', 'origin'] as const) {
    const values = strategies.flatMap((planned) => planned[key] ?? []);
    const differ = new Set(values).size > 1;
    if (differ && strategies.length > MAX_PANES)
      throw new InputError(`At most ${MAX_PANES} strategies can each have a --${key} of their own.`);
    if (differ && !link.has('strategy')) for (const { spec } of strategies) link.append('strategy', spec);
    for (const value of differ ? values : values.slice(0, 1)) link.append(key, value);
  }
}

/** Checks everything that can be checked without a browser. */
export async function planCapture(options: CaptureOptions): Promise<CapturePlan> {
  const [width, height] = parseSize(options.size);
  for (const option of ['distance', 'unit', 'turn'] as const) {
    if (options[option] !== undefined && (options.model ?? options.tiles) === undefined)
      throw new InputError(`--${option} goes with --model or --tiles.`);
  }
  if (options.model !== undefined && options.tiles !== undefined)
    throw new InputError('Give --model or --tiles, not both.');
  if (options.inPlace && options.model === undefined) throw new InputError('--in-place goes with --model.');
  if (options.up !== undefined && !options.inPlace) throw new InputError('--up goes with --in-place.');
  const defaults = defaultState();
  const strategies = planStrategies(options);
  const model = options.model === undefined ? null : findModelFiles(options.model);
  const tiles = options.tiles === undefined ? null : await findTilesFiles(options.tiles);
  const own: ViewName | null = model ? 'model' : tiles && 'tiles';
  // Scripts count on the eight views of the first release.
  const usual: readonly ViewName[] =
    options.shadow === undefined ? VIEW_NAMES.slice(0, 8) : (['floodlight'] as const);
  const named = options.view?.map((view) => FIELDS.view(view, defaults)) ?? (own ? [] : usual);
  for (const view of CONTENT_VIEWS)
    if (named.includes(view) && own !== view) throw new InputError(`--view ${view} goes with --${view}.`);
  const names = new Set([...named, ...(own && (!options.view || options.distance) ? [own] : [])]);
  const views = [...names].map((name) => {
    const link = new URLSearchParams({
      view: name,
      ...(model && { model: model.names[0] }),
      ...(tiles && { tiles: tiles.name }),
      ...(options.inPlace && { place: 'true' }),
      ...(options.msaa && { msaa: 'true' }),
    });
    for (const field of LINK_FIELDS) if (options[field] !== undefined) link.set(field, options[field]);
    addPanes(link, strategies);
    const state = readLinkStrictly(link);
    if (options.maxWrong !== undefined && state.origin.includes('earth'))
      throw new InputError('Under --origin earth no pixel is counted, so --max-wrong cannot be checked.');
    for (const { spec } of strategies) checkState({ ...state, strategy: [spec] });
    return { name, link };
  });
  return {
    views,
    strategies,
    width,
    height,
    model,
    tiles,
    maxWrong: options.maxWrong === undefined ? 1 : parseShare('--max-wrong', options.maxWrong),
    distance:
      options.distance === undefined
        ? null
        : parseDistanceIn('--distance', options.distance, 1, MAX_ALTITUDE),
  };
}
