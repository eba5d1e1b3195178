import type { Tile } from './internals.js';

/* Changes to single tiles, each of which makes 3d-tiles-renderer traverse them as the standard says. Each comment names the fault. */

/** The library takes a region that crosses the date line for one that goes the long way round. */
export function unwrapRegion({ boundingVolume: { region } }: Tile): void {
  const [WEST, EAST] = [0, 2];
  if (region && region[EAST] < region[WEST]) region[EAST] += 2 * Math.PI;
}

/** The library does not scale a tile's error by its transform. An implicit tile's error is halved from its root's, which is scaled already. */
export function scaleErrorByTransform(tile: Tile): void {
  if (tile.implicitTiling || !tile.implicitTilingData)
    tile.geometricError *= tile.engineData.transform.getMaxScaleOnAxis();
}

/** The library never shows a leaf whose error is as large as its parent's. */
export function zeroErrorOfLeaf(tile: Tile): void {
  if (tile.children.length === 0 && !tile.internal.hasUnrenderableContent) tile.geometricError = 0;
}

/**
 * Under an empty tile with nothing drawn above it, the library waits for all children before it shows any, and shows
 * none while the tile's error is small. With nothing to replace, each child may as well show as it comes.
 */
export function refineEmptyTileEarly(tile: Tile): void {
  if (!tile.info.isEmptySoFar || tile.internal.hasContent) return;
  tile.refine = 'ADD';
  // At 8 pixels of allowed error, the children then show once the tile is 64 pixels wide.
  tile.geometricError = Math.max(tile.geometricError, tile.info.radius / 4);
}

/** Under ADD, the library passes over the children of a tile that only leads to others, until that tile's own error shows. */
export function replaceByChildren(tile: Tile): void {
  tile.refine = 'REPLACE';
}

/** The library tells a tileset from a model by the file's name, which need not say. */
export function setContentKind(tile: Tile, kind: 'tileset' | 'model'): void {
  tile.internal.hasUnrenderableContent = kind === 'tileset';
  tile.internal.hasRenderableContent = kind === 'model';
}

/** The library would wait for ever for the tiles below one that failed, and hold back those beside it. So that one passes for an empty model. */
export function leaveEmpty(tile: Tile): void {
  setContentKind(tile, 'model');
  zeroErrorOfLeaf(tile);
}
