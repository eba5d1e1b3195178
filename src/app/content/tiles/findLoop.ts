import { InputError } from '../../../common/InputError.js';
import { documentsOf, selfAndAncestors } from './ancestors.js';
import { digestOf } from './bytes.js';
import type { Fetched, TileSource } from './TileSource.js';
import type { Tile } from './upstream/internals.js';

/** Real tilesets nest a few deep. More than this is taken for a loop whose files differ each time. */
const MAX_NESTED = 32;

/**
 * The error to report if a tile's file is one of the tilesets that lead to it. The same text at ever longer
 * addresses is a loop too: a link to its own folder does that.
 */
export function findLoop(tile: Tile, { bytes, url }: Fetched, source: TileSource): InputError | null {
  const roots = [...selfAndAncestors(tile)].filter(({ info }) => info.document);
  const digest = digestOf(bytes);
  const same = roots.find(({ info }) => info.document?.href === url.href || info.digest === digest);
  if (!same && roots.length <= MAX_NESTED) return null;
  const name = source.nameOf(same?.info.document ?? url);
  const referrer = source.nameOf(documentsOf(tile)[0]);
  return new InputError(
    `The tileset "${name}" includes itself${referrer === name ? '' : `, through "${referrer}"`}.`,
  );
}
