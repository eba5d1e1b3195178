import { inherit } from './address.js';
import type { Tile } from './upstream/internals.js';

/* What a tile takes from the tiles and tilesets above it. */

/** The tile, then its parent, and so on up. */
export function* selfAndAncestors(tile: Tile | null): Generator<Tile> {
  for (; tile; tile = tile.parent) yield tile;
}

/** The addresses of the tilesets that lead to a tile, the nearest first. */
export const documentsOf = (tile: Tile) =>
  [...selfAndAncestors(tile)].flatMap(({ info }) => info.document ?? []);

export const uriOf = (tile: Tile) => tile.implicitTiling?.subtrees.uri ?? tile.content?.uri ?? '';

export function addressOf(tile: Tile): URL {
  const base = documentsOf(tile).find(({ protocol }) => protocol !== 'data:') as URL;
  const uri = uriOf(tile).replace(/\{(level|x|y|z)\}/g, (whole, axis: 'x') =>
    String(tile.implicitTilingData?.[axis] ?? whole),
  );
  return Object.assign(inherit(uri, base), { hash: '' });
}

/** Whether a tile's content is one of the tilesets that lead to it. */
export const leadsBack = (tile: Tile) =>
  tile.internal.hasUnrenderableContent && documentsOf(tile).some(({ href }) => href === addressOf(tile).href);
