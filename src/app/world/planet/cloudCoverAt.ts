import { Triangle, Vector3, type BufferAttribute, type Intersection } from 'three';
import type { PartMesh } from '../streaming/LodNode.js';

/** The weather where a ray meets a cloud tile, from 0 to 1. It knows nothing of the gaps between single clouds. */
export function cloudCoverAt({ object, face, barycoord }: Intersection<PartMesh>): number {
  const image = object.node?.textures[0].image;
  if (!image?.data || !face || !barycoord) return 1;
  const places = object.geometry.attributes.place as BufferAttribute;
  const { x, y } = Triangle.getInterpolatedAttribute(
    places,
    face.a,
    face.b,
    face.c,
    barycoord,
    new Vector3(),
  );
  const [column, row] = [x, y].map((share) => Math.round(share * (image.width - 1)));
  return image.data[4 * (row * image.width + column)] / 255;
}
