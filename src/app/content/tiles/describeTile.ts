import { Box3, Matrix4, Vector3 } from 'three';
import { placeOf } from '../../world/ellipsoid.js';
import type { Tile, TileInfo } from './upstream/internals.js';

/** What never changes about a tile, worked out once when it joins the tree. */
export function describeTile(tile: Tile, parent: Tile | null): TileInfo {
  const [box, frame] = [new Box3(), new Matrix4()];
  tile.engineData.boundingVolume.getOBB(box, frame);
  const centre = box.getCenter(new Vector3());
  frame.multiply(new Matrix4().makeTranslation(centre));
  box.translate(centre.negate());
  const radius = box.max
    .clone()
    .applyMatrix4(frame.clone().setPosition(0, 0, 0))
    .length();
  return {
    order: parent ? `${parent.info.order}/${parent.children.indexOf(tile)}` : '',
    box,
    frame,
    radius,
    top: placeOf(new Vector3().setFromMatrixPosition(frame)).altitude + radius,
    isEmptySoFar: !tile.internal.hasRenderableContent && (parent?.info.isEmptySoFar ?? true),
    refine: tile.refine,
    drawables: [],
    credits: [],
  };
}
