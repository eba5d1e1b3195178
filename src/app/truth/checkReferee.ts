import { BufferAttribute, BufferGeometry, Mesh, MeshBasicMaterial, PerspectiveCamera } from 'three';
import type { DepthRenderer } from '../../library/lean.js';
import { Referee } from './Referee.js';
import { formatShare } from '../../common/units.js';

/*
 * Mesa's softpipe fails this check, and so does Firefox with `privacy.resistFingerprinting`.
 */

const SIDE = 32;
/** Empty triangles before the ones that show. Some drivers number the vertices of a draw in 16 bits. */
const PADDING = 25000;
const PLANES = { near: 1, far: 100 };

/** Two triangles over the whole height of a 90° view, from `left` to `right` of −1 to 1. */
const wall = (left: number, right: number, distance: number) =>
  [left, -1, right, -1, right, 1, left, -1, right, 1, left, 1].flatMap((value, i) =>
    i % 2 ? [2 * value * distance, -distance] : [value * distance],
  );

/**
 * A referee that has judged a scene whose answer is known on any device. Throws if it gets another. A wall stands
 * in front of a second, and the near plane cuts away a third, which covers a quarter of the picture.
 */
export async function checkedReferee(depth: DepthRenderer): Promise<Referee> {
  const referee = new Referee(depth);
  const walls = [...wall(-2, 0, 5), ...wall(-2, 2, 10), ...wall(0.5, 2, PLANES.near / 2)];
  const positions = new Float32Array(9 * PADDING + walls.length);
  positions.set(walls, 9 * PADDING);
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
  const camera = new PerspectiveCamera(90, 1, PLANES.near, PLANES.far);
  referee.setScene([new Mesh(geometry, new MeshBasicMaterial())], camera, SIDE, SIDE);
  const [score] = (await referee.measure(['standard'])) ?? [];
  geometry.dispose();
  if (score.wrong === 0.25 && score.undecidable < 0.1) return referee;
  throw new Error(
    `This browser fails a test with a known answer: it finds ${formatShare(score.wrong)} of a picture wrong, where 25% is. ` +
      'It may scramble what a page reads back, as Firefox’s privacy.resistFingerprinting does, or its driver may misnumber vertices.',
  );
}
