import {
  BoxGeometry,
  BufferAttribute,
  Color,
  CylinderGeometry,
  Mesh,
  MeshBasicMaterial,
  type BufferGeometry,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { DEGREE } from '../../common/maths.js';
import type { Viewpoint } from './Viewpoint.js';

/** A solar wing on a boom, in units of half the frame's height, with the lower left corner at the origin. */
function wing(): BufferGeometry {
  const pieces: BufferGeometry[] = [];
  const add = (piece: BufferGeometry, colour: number) => {
    const { normal } = piece.attributes;
    const colours = new Float32Array(3 * normal.count);
    for (let i = 0; i < normal.count; i++) {
      const light = 0.3 + 0.7 * Math.max(0.6 * normal.getY(i) + 0.8 * normal.getZ(i), 0);
      new Color(colour).multiplyScalar(light).toArray(colours, 3 * i);
    }
    pieces.push(piece.setAttribute('color', new BufferAttribute(colours, 3)));
  };
  for (let k = 0; k < 36; k++) {
    const [x, y] = [-0.4 + 0.15 * (k % 9), -0.18 + 0.12 * Math.floor(k / 9)];
    add(new BoxGeometry(0.138, 0.108, 0.01).translate(x, y, 0.03), (k * 7) % 3 ? 0x1c3a8c : 0x2a4ca8);
  }
  add(new BoxGeometry(1.4, 0.53, 0.02).translate(0.2, 0, 0), 0xd8a840);
  add(new CylinderGeometry(0.022, 0.022, 1.8, 10).rotateZ(Math.PI / 2).translate(0.2, 0, 0.07), 0xf0f0f0);
  add(new CylinderGeometry(0.05, 0.05, 0.09, 10).rotateZ(Math.PI / 2).translate(1.07, 0, 0.07), 0xd8a840);
  return mergeGeometries(pieces).rotateZ(-0.42).translate(0.1, 0.16, 0);
}

/**
 * The spacecraft's wing, 1 m from the lens. Through the far telescope the frame is less than a
 * micrometre wide at that distance, so its width follows the lens; its distance and its layers do not.
 */
export class Spacecraft extends Mesh<BufferGeometry, MeshBasicMaterial> {
  constructor() {
    super(wing(), new MeshBasicMaterial({ vertexColors: true }));
    this.name = 'spacecraft';
    this.matrixAutoUpdate = this.matrixWorldAutoUpdate = false;
  }

  follow({ camera }: Viewpoint): void {
    const unit = Math.tan((camera.fov * DEGREE) / 2);
    this.matrixWorld
      .makeScale(unit, unit, 0.2)
      .setPosition(-unit * camera.aspect, -unit, -1)
      .premultiply(camera.matrixWorld);
  }
}
