import { InputError } from '../../../common/InputError.js';
import { noticesIn } from '../model/gltf.js';
import { brokenJson } from '../model/manifest.js';
import { textOf } from '../textOf.js';
import type { Bytes } from './bytes.js';

/* Checks a tileset.json, and restates in simpler terms what 3d-tiles-renderer does not take as it is. */

export interface BoundingVolume {
  box?: number[];
  region?: number[];
  sphere?: number[];
}

interface TileContent {
  uri?: string;
  url?: string;
}

export interface Implicit {
  subdivisionScheme: string;
  subtreeLevels: number;
  subtrees: { uri: string };
  /** Not of the standard: which of the tile's contents this copy of it stands for. */
  contentIndex?: number;
}

export interface TileJson {
  boundingVolume: BoundingVolume;
  viewerRequestVolume?: BoundingVolume;
  geometricError: number;
  refine?: string;
  transform?: number[];
  content?: TileContent;
  contents?: TileContent[];
  implicitTiling?: Implicit;
  children?: TileJson[];
  extensions?: {
    '3DTILES_multiple_contents'?: { contents?: TileContent[]; content?: TileContent[] };
    '3DTILES_implicit_tiling'?: Implicit;
  };
}

interface Credited {
  copyright?: unknown;
  attribution?: unknown;
  cesium?: { credits?: { html?: unknown }[] };
}

export interface TilesetJson {
  asset: { version: string; gltfUpAxis?: string; extras?: Credited } & Credited;
  root: TileJson;
  extras?: Credited;
}

/** 3d-tiles-renderer knows a subtree by the end of its URI. As a fragment, this changes nothing else. */
export const SUBTREE_MARK = '#.subtree';
/** The error of a tile that only holds others. Finite, since 3d-tiles-renderer divides by it. */
const ALWAYS_REFINED = 1e30;
/** 3d-tiles-renderer recurses once for each level, and makes every tile of a subtree at once. */
const MAX_LEVELS = 500;
const MAX_SUBTREE_TILES = 2 ** 20;
const LENGTHS = { box: 12, region: 6, sphere: 4 } as const;

/** Drafts of the standard called it `url`. */
const uriOf = (content: TileContent | null) => content?.uri ?? content?.url;
const isNumbers = (list: unknown, length: number) =>
  Array.isArray(list) && list.length === length && list.every(Number.isFinite);
const isUri = (uri: unknown) =>
  typeof uri === 'string' &&
  uri !== '' &&
  ['https://localhost/', 'file:///'].every((base) => URL.canParse(uri, base));

/** The value of a file that holds a JSON object, or undefined if it is something else. */
export function jsonIn(name: string, bytes: Bytes): Record<string, unknown> | undefined {
  if (!/^\s*\{/.test(textOf(bytes.subarray(0, 1024)))) return undefined;
  const text = textOf(bytes);
  try {
    return JSON.parse(text) as Record<string, unknown>;
  } catch (error) {
    throw brokenJson(name, text, error);
  }
}

/** Some exporters write null for every field that they leave out. */
const withoutNulls = <T extends object | undefined>(part: T): T =>
  part && (Object.fromEntries(Object.entries(part).filter(([, value]) => value !== null)) as T);

function faultOfVolume(volume: BoundingVolume | undefined): string | null {
  const kinds = (Object.keys(LENGTHS) as (keyof BoundingVolume)[]).filter(
    (kind) => volume?.[kind] !== undefined,
  );
  if (kinds.length === 0) return 'has no box, region or sphere to bound it; S2 cells are not supported';
  const bad = kinds.find((kind) => !isNumbers(volume?.[kind], LENGTHS[kind]));
  return bad ? `has a ${bad} that is not ${LENGTHS[bad]} numbers` : null;
}

function faultOfImplicit({ subdivisionScheme, subtreeLevels, subtrees }: Implicit): string | null {
  const branches = { QUADTREE: 4, OCTREE: 8 }[subdivisionScheme];
  if (!branches || !(subtreeLevels >= 1) || !isUri(subtrees?.uri))
    return 'has an implicitTiling that is not complete';
  return branches ** subtreeLevels > MAX_SUBTREE_TILES
    ? `has subtrees of ${subtreeLevels} levels, which is too many`
    : null;
}

function faultOf(tile: TileJson, contents: TileContent[]): string | null {
  if (tile.transform !== undefined && !isNumbers(tile.transform, 16))
    return 'has a transform that is not 16 numbers';
  if (!Array.isArray(tile.children ?? [])) return 'has children that are not a list';
  if (!Array.isArray(contents) || !contents.map(uriOf).every((uri) => !uri || isUri(uri)))
    return 'has content with no valid uri';
  return (
    faultOfVolume(tile.boundingVolume) ??
    (tile.viewerRequestVolume ? faultOfVolume(tile.viewerRequestVolume) : null) ??
    (tile.implicitTiling ? faultOfImplicit(tile.implicitTiling) : null)
  );
}

/** One tile for each content, side by side. The first keeps the children; the others give way when it does. */
function tilePerContent(tile: TileJson, contents: TileContent[], implicitTiling?: Implicit): TileJson[] {
  const { boundingVolume, geometricError, refine, children = [] } = tile;
  const nothing = () => (children.length > 0 ? [{ boundingVolume, geometricError: 0 }] : []);
  return contents.map((content, contentIndex) => ({
    boundingVolume,
    geometricError,
    refine,
    content,
    ...(implicitTiling && { implicitTiling: { ...implicitTiling, contentIndex } }),
    children: contentIndex === 0 ? children : nothing(),
  }));
}

/** Checks and restates one tile of the tileset `name`. Its children wait until they are looked at, however many there are. */
export function readTile(
  name: string,
  given: TileJson,
  inherited: string | undefined,
  level: number,
): TileJson {
  const fail = (fault: string) => new InputError(`"${name}" is damaged: a tile at level ${level} ${fault}.`);
  if (typeof given !== 'object' || given === null) throw fail('is not an object');
  if (level > MAX_LEVELS) throw fail('lies too deep');
  const { transform, extensions, ...rest } = withoutNulls(given);
  const [boundingVolume, viewerRequestVolume] = [
    withoutNulls(rest.boundingVolume),
    withoutNulls(rest.viewerRequestVolume),
  ];
  const several = extensions?.['3DTILES_multiple_contents'];
  const listed =
    given.contents ?? several?.contents ?? several?.content ?? (given.content ? [given.content] : []);
  const implicit = given.implicitTiling ?? extensions?.['3DTILES_implicit_tiling'];
  const fault = faultOf(
    { ...rest, boundingVolume, viewerRequestVolume, transform, implicitTiling: implicit },
    listed,
  );
  if (fault) throw fail(fault);

  const refine = String(given.refine ?? inherited).toUpperCase() === 'ADD' ? 'ADD' : 'REPLACE';
  const geometricError = Math.max(Number(given.geometricError) || 0, 0);
  const children = implicit ? [] : (given.children ?? []);
  const tile = { boundingVolume, viewerRequestVolume, transform, refine, geometricError, children };
  const contents = listed.map(uriOf).flatMap((uri) => (uri ? [{ uri }] : []));
  if (contents.length > 1)
    return {
      ...tile,
      refine: 'ADD',
      geometricError: ALWAYS_REFINED,
      children: tilePerContent(tile, contents, implicit),
    };
  if (!implicit) return { ...tile, content: contents[0] };
  const subtrees = { uri: implicit.subtrees.uri + SUBTREE_MARK };
  return { ...tile, content: contents[0] ?? { uri: 'none' }, implicitTiling: { ...implicit, subtrees } };
}

/** `refine` is that of the tile which refers to it. */
export function readTileset(name: string, json: object | undefined, refine = 'REPLACE'): TilesetJson {
  const { asset, root, extras } = (json ?? {}) as Partial<TilesetJson>;
  if (!root) {
    const cause = json ? 'it has no root tile' : 'it is not JSON';
    throw new InputError(`"${name}" is not a 3D Tiles tileset: ${cause}. Give its tileset.json.`);
  }
  const version = String(asset?.version ?? '1.0');
  if (!/^[01]\b/.test(version))
    throw new InputError(
      `"${name}" is 3D Tiles ${version.slice(0, 10)}. Versions 1.0 and 1.1 are supported.`,
    );
  // 3d-tiles-renderer only looks at the version to print a warning.
  const gltfUpAxis = typeof asset?.gltfUpAxis === 'string' ? asset.gltfUpAxis : 'y';
  return { asset: { ...asset, version: '1.0', gltfUpAxis }, extras, root: readTile(name, root, refine, 0) };
}

/** The standard has no field for a tileset's copyright, so these are the ones in use. Markup is reduced to its text. */
export function creditsOf({ asset, extras }: TilesetJson): string[] {
  return [asset, asset.extras, extras].flatMap((part) => {
    const credits = part?.cesium?.credits;
    const texts = (Array.isArray(credits) ? credits : []).map(
      (each) => new DOMParser().parseFromString(String(each?.html ?? ''), 'text/html').body.textContent,
    );
    return [part?.copyright, part?.attribution, ...texts].flatMap(noticesIn);
  });
}
