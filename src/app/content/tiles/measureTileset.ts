import { Box3, Matrix4, Vector3 } from 'three';
import { EQUATOR_RADIUS, localFrame, placeOf, upAt } from '../../world/ellipsoid.js';
import type { Site } from '../../world/UserContent.js';
import { PointBounds, latticeOf } from '../PointBounds.js';
import { frontOf } from '../frontOf.js';
import { leadsBack, selfAndAncestors } from './ancestors.js';
import type { Tile } from './upstream/internals.js';
import type { TileStream } from './TileStream.js';

/* Bounding volumes can be far larger than what they hold, so a tileset's first few files are read to see where it is. */

export interface TilesetExtent {
  /** From coordinates that start at its middle, with z up, to the tileset's. */
  readonly frame: Matrix4;
  /** Its outermost points in those coordinates, and the distance of the furthest. */
  readonly points: Vector3[];
  readonly radius: number;
  readonly site: Site | null;
  readonly front: Vector3 | null;
}

const MAX_FILES = 12;
/** The search for one tile that can be read stops after this many. */
const MAX_SEARCHED = 600;
/** A box is upright if one of its axes is this close to the vertical: the cosine of half a degree. */
const UPRIGHT = 0.99996;
/** A tileset that comes this close to the surface has its place on Earth. */
const NEAR_SURFACE = 1e5;
/** The bounds of a country reach far into the Earth, but no land lies lower than `shore`. */
const LOWEST = { trench: -11000, shore: -430, country: 50e3 };
const WHOLE_GLOBE = { latitude: 24, longitude: 14, altitude: 0 };

/** Reads whole levels of the tree while they are few files. Returns the tiles that were read, and those below them. */
async function readTop(stream: TileStream): Promise<{ read: Tile[]; rest: Tile[] }> {
  const [read, rest]: Tile[][] = [[], []];
  for (let level = [stream.rootTile]; level.length > 0;) {
    const files = level.filter(({ internal }) => internal.hasContent);
    if (read.length + files.length > MAX_FILES || level.length > 100 * MAX_FILES)
      return { read, rest: [...rest, ...level] };
    const open = level.filter(({ info }) => !info.requestVolume);
    rest.push(...level.filter(({ info }) => info.requestVolume));
    await Promise.all(
      open.map((tile) => tile.internal.hasContent && (read.push(tile), stream.fetchTile(tile))),
    );
    for (const tile of open) stream.ensureChildrenArePreprocessed(tile);
    level = open.flatMap(({ children }) => children);
  }
  return { read, rest };
}

const centreOf = ({ info }: Tile) => new Vector3().setFromMatrixPosition(info.frame);

const lowestFirst = (tiles: Tile[]) =>
  tiles
    .map((tile) => ({ tile, altitude: placeOf(centreOf(tile)).altitude }))
    .sort((a, b) => a.altitude - b.altitude)
    .map(({ tile }) => tile);

/** Goes down from the lowest of some tiles until it has a few models. Null if there are none at all; empty if it gave up. */
async function readSamples(stream: TileStream, tiles: Tile[]): Promise<Tile[] | null> {
  let queue = lowestFirst(tiles);
  for (let searched = 0; queue.length > 0;) {
    if (searched >= MAX_SEARCHED) return [];
    const batch = queue.slice(0, MAX_FILES);
    await Promise.all(batch.map((tile) => tile.internal.hasContent && stream.fetchTile(tile)));
    const models = batch.filter(({ info }) => info.drawables.length > 0);
    if (models.length > 0) return models;
    for (const tile of batch) stream.ensureChildrenArePreprocessed(tile);
    queue = [...lowestFirst(batch.flatMap(({ children }) => children)), ...queue.slice(MAX_FILES)];
    searched += batch.length;
  }
  return null;
}

/** Whether its bounds say how low a tile goes. The corners of a tilted box, or of a sphere's, reach far below what it holds. */
function hasLevelFloor(tile: Tile): boolean {
  const { region, box } = tile.boundingVolume;
  if (region || !box) return Boolean(region);
  const up = upAt(placeOf(centreOf(tile)), new Vector3());
  return [0, 1, 2].some(
    (axis) =>
      Math.abs(new Vector3().setFromMatrixColumn(tile.info.frame, axis).normalize().dot(up)) > UPRIGHT,
  );
}

/** Null if all of it was tried, and there is nothing to draw. */
export async function measureTileset(stream: TileStream): Promise<TilesetExtent | null> {
  const { info } = stream.rootTile;
  const middle = centreOf(stream.rootTile);
  const isOnEarth = Math.abs(middle.length() - EQUATOR_RADIUS) < info.radius + NEAR_SURFACE;
  const isGlobal = isOnEarth && middle.length() < EQUATOR_RADIUS / 4;
  const placeFor = (point: Vector3) => (isGlobal ? WHOLE_GLOBE : placeOf(point));
  const frame = isOnEarth ? localFrame(placeFor(middle), new Matrix4()) : new Matrix4();
  const toAxes = frame.clone().invert();

  const { read, rest } = await readTop(stream);
  const loop = rest.find(leadsBack);
  if (loop) await stream.fetchTile(loop);
  const models = read.filter((tile) => tile.info.drawables.length > 0);
  const loose = new Set(isOnEarth && !isGlobal ? rest.filter((tile) => !hasLevelFloor(tile)) : []);
  const needsSamples = models.length === 0 || loose.size > 0;
  const samples = needsSamples ? await readSamples(stream, loose.size > 0 ? [...loose] : rest) : [];
  stream.lruCache.markAllUnused();
  if (samples === null && models.length === 0 && [0, rest.length].includes(loose.size)) return null;
  const drawables = [...models, ...(samples ?? [])].flatMap((tile) => tile.info.drawables);
  const lowestSeen =
    loose.size > 0 && drawables.length > 0 ? new PointBounds().addDrawables(drawables).floor : -Infinity;
  const extents = new Map(
    read.map((tile) => [tile, new PointBounds(toAxes).addDrawables(tile.info.drawables)]),
  );
  const parts: Pick<PointBounds, 'outline' | 'floor' | 'top'>[] = [...extents.values()];
  for (const tile of rest) {
    const extent = new PointBounds(toAxes);
    for (const point of latticeOf(tile.info.box, 3)) extent.addPoint(point.applyMatrix4(tile.info.frame));
    const [floor = extent.floor, top = extent.top] = tile.boundingVolume.region?.slice(4) ?? [];
    // What replaces a tile stays within that tile's error of it.
    const above = [...selfAndAncestors(tile.parent)].find((each) => each.info.drawables.length > 0);
    const coarse = above?.refine === 'REPLACE' ? extents.get(above) : undefined;
    const error = above?.geometricError ?? 0;
    parts.push({
      outline: coarse && error < tile.info.radius / 4 ? [] : extent.outline,
      floor: Math.max(floor, loose.has(tile) ? lowestSeen : (coarse?.floor ?? -Infinity) - error),
      top: Math.min(top, (coarse?.top ?? Infinity) + error),
    });
  }
  const whole = new PointBounds();
  for (const { outline } of parts) for (const point of outline) whole.addPoint(point);
  const points = whole.outline;
  if (points.length === 0) return null;

  const centre = new Box3().setFromPoints(points).getCenter(new Vector3());
  frame.multiply(new Matrix4().makeTranslation(centre));
  // Between two of the 26 directions a shape may bulge by a little more.
  const furthest = (size: (point: Vector3) => number) => 1.1 * Math.max(...points.map(size), 1e-6);
  for (const point of points) point.sub(centre);
  const shape = { frame, points, radius: furthest((point) => point.length()) };
  const top = parts.reduce((most, part) => Math.max(most, part.top), -Infinity);
  if (!isOnEarth || top < LOWEST.trench)
    return { ...shape, site: null, front: frontOf(drawables)?.transformDirection(toAxes) ?? null };
  const radius = isGlobal ? 2 * EQUATOR_RADIUS : furthest(({ x, y }) => Math.hypot(x, y));
  const deepest = radius > LOWEST.country ? LOWEST.shore : LOWEST.trench;
  const site: Site = {
    frame,
    radius,
    place: placeFor(middle.setFromMatrixPosition(frame)),
    floor: Math.max(
      parts.reduce((least, { floor }) => Math.min(least, floor), Infinity),
      deepest,
    ),
    top,
  };
  return { ...shape, site, front: null };
}
