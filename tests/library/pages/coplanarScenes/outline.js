import * as THREE from 'three';
import { geometryOf } from './shapes.js';

/** The planes of a geometry's triangles, in its own space. */
function planesOf({ index, attributes: { position } }) {
  const corner = (i) => new THREE.Vector3().fromBufferAttribute(position, index ? index.getX(i) : i);
  return Array.from({ length: (index ?? position).count / 3 }, (_, i) =>
    new THREE.Plane().setFromCoplanarPoints(corner(3 * i), corner(3 * i + 1), corner(3 * i + 2)),
  );
}

/** Well over float32's rounding, and well under the size of a face, for solids about one unit across. */
const ON_PLANE = 1e-4;

/**
 * Gives a convex mesh its edges, once the mesh and the camera are in place. Those of a face that is turned to the camera
 * must be whole, and the rest hidden.
 */
export function outline(stage, solid, material, lift) {
  const edges = new THREE.EdgesGeometry(solid.geometry);
  if (!stage.isReference) return solid.add(new THREE.LineSegments(edges, material));

  const { camera } = stage;
  solid.updateWorldMatrix(true, false);
  const towardsEye = (point) => {
    const step = camera.getWorldDirection(new THREE.Vector3()).negate();
    const eye = camera.isOrthographicCamera
      ? solid.localToWorld(point.clone()).add(step)
      : camera.position.clone();
    return solid.worldToLocal(eye);
  };
  const planes = planesOf(solid.geometry);
  const [seen, unseen] = [[], []];
  const { position } = edges.attributes;
  for (let i = 0; i < position.count; i += 2) {
    const ends = [i, i + 1].map((k) => new THREE.Vector3().fromBufferAttribute(position, k));
    const faces = planes.filter((plane) =>
      ends.every((end) => Math.abs(plane.distanceToPoint(end)) < ON_PLANE),
    );
    const isSeen = faces.some((plane) => plane.distanceToPoint(towardsEye(ends[0])) > 0);
    (isSeen ? seen : unseen).push(...ends[0], ...ends[1]);
  }
  return solid.add(
    stage.lifted(new THREE.LineSegments(geometryOf(seen), material), lift),
    stage.hidden(new THREE.LineSegments(geometryOf(unseen), material)),
  );
}
