import {
  BoxGeometry,
  BufferAttribute,
  Color,
  EdgesGeometry,
  Group,
  LineBasicMaterial,
  LineSegments,
  type Matrix4,
  Mesh,
  MeshBasicMaterial,
  Vector3,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import type { Viewpoint } from '../Viewpoint.js';
import { houseParts, type HouseBox } from './house.js';

/** The height about which it is turned. */
const MIDDLE = -0.2;
/** A design tool's light: fixed to the model, and never leaving a face dark. */
const LIGHT = new Vector3(-0.1, -0.5, 0.86);
const AMBIENT = 0.5;

function boxOf({ x, y, z, colour }: HouseBox): BoxGeometry {
  const box = new BoxGeometry(x[1] - x[0], y[1] - y[0], z[1] - z[0]);
  box.translate((x[0] + x[1]) / 2, (y[0] + y[1]) / 2, (z[0] + z[1]) / 2 - MIDDLE);
  const { normal } = box.attributes;
  const colours = new BufferAttribute(new Float32Array(3 * normal.count), 3);
  for (let i = 0; i < normal.count; i++) {
    const lit = Math.max(new Vector3().fromBufferAttribute(normal, i).dot(LIGHT), 0);
    new Color(colour).multiplyScalar(AMBIENT + (1 - AMBIENT) * lit).toArray(colours.array, 3 * i);
  }
  box.clearGroups();
  return box.setAttribute('color', colours);
}

/** The building of the view `blueprint`: a mesh for each part, and all their edges as lines. */
export class Blueprint extends Group {
  readonly meshes: Mesh[];

  constructor() {
    super();
    const material = new MeshBasicMaterial({ name: 'blueprint', vertexColors: true });
    this.meshes = houseParts().map((part, i) =>
      // A fixed order, the same in the picture and in its measurement.
      Object.assign(new Mesh(boxOf(part), material), { name: part.name, renderOrder: i }),
    );
    const edges = mergeGeometries(this.meshes.map(({ geometry }) => new EdgesGeometry(geometry)));
    const lines = new LineSegments(edges, new LineBasicMaterial({ name: 'edges', color: 0x18222e }));
    this.add(...this.meshes, Object.assign(lines, { renderOrder: this.meshes.length }));
    for (const child of this.children) child.matrixAutoUpdate = child.matrixWorldAutoUpdate = false;
  }

  /** `frame` is its place and turn, Earth-centred. */
  place(view: Viewpoint, frame: Matrix4): void {
    for (const child of this.children) view.relative(frame, child.matrixWorld);
  }
}
