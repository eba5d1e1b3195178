import {
  BufferAttribute,
  BufferGeometry,
  Color,
  InstancedMesh,
  Matrix4,
  Mesh,
  Scene,
  type Camera,
  type Light,
} from 'three';
import type { DepthRenderer } from '../../library/lean.js';
import { canvasLikeTarget, differsAt } from './canvasColours.js';
import { readScene } from './readScene.js';
import type { NumberedMesh } from './IdMesh.js';
import type { ComparedContest, FightingPixels, Swatch } from './types.js';

/** One mesh, or one instance of it, and the swatches of its triangles. */
interface SwatchedMesh {
  readonly numbered: NumberedMesh;
  readonly instance: number;
  readonly swatches: Swatch[];
}

/**
 * Finds out whether fighting surfaces look different. A piece of each, the size of a pixel, is drawn where they fight,
 * with its own material and the scene's lights: one rival in a first picture, and the other in a second.
 */
export class SwatchPass {
  constructor(
    private readonly depth: DepthRenderer,
    private readonly meshes: readonly NumberedMesh[],
    private readonly lights: readonly Light[],
    private readonly camera: Camera,
    private readonly size: { readonly width: number; readonly height: number },
  ) {}

  /** A contest whose surfaces cannot be compared is taken to be visible. */
  compare(strategy: string, contests: readonly FightingPixels[]): ComparedContest[] {
    const all = contests.flatMap(({ samples }) => samples);
    const [first, second] = [0, 1].map((side) =>
      this.draw(
        strategy,
        all.map(({ swatches }) => swatches[side]),
      ),
    );
    return contests.map(({ samples, ...contest }) => {
      const isDrawn = samples.some(({ at }) => first[4 * at + 3] > 0);
      return { ...contest, visible: !isDrawn || samples.some(({ at }) => differsAt(first, second, at)) };
    });
  }

  private draw(strategy: string, swatches: readonly Swatch[]): Uint8Array {
    if (swatches.length === 0) return new Uint8Array();
    const pieces = this.ownersOf(swatches).map(meshOf);
    const scene = new Scene();
    for (const object of [...this.lights.map((light) => light.clone()), ...pieces]) scene.add(object);
    const target = canvasLikeTarget(this.size.width, this.size.height);
    try {
      return readScene(this.depth, strategy, scene, this.camera, target);
    } finally {
      target.dispose();
      for (const piece of pieces) {
        piece.geometry.dispose();
        if (piece instanceof InstancedMesh) piece.dispose();
      }
    }
  }

  private ownersOf(swatches: readonly Swatch[]): SwatchedMesh[] {
    const { meshes } = this;
    const owners: SwatchedMesh[] = [];
    let index = 0;
    for (const swatch of swatches.toSorted((a, b) => a.id - b.id)) {
      while (meshes[index + 1]?.firstId <= swatch.id) index++;
      const numbered = meshes[index];
      const instance = Math.floor((swatch.id - numbered.firstId) / numbered.triangles);
      const last = owners.at(-1);
      if (last?.numbered === numbered && last.instance === instance) last.swatches.push(swatch);
      else owners.push({ numbered, instance, swatches: [swatch] });
    }
    return owners;
  }
}

function meshOf(owner: SwatchedMesh): Mesh {
  const { mesh, matrixWorld } = owner.numbered;
  const geometry = geometryOf(owner);
  let piece = new Mesh(geometry, mesh.material);
  if (mesh instanceof InstancedMesh) {
    const single = (piece = new InstancedMesh(geometry, mesh.material, 1));
    single.setMatrixAt(0, mesh.getMatrixAt(owner.instance, new Matrix4()));
    if (mesh.instanceColor) single.setColorAt(0, mesh.getColorAt(owner.instance, new Color()));
  }
  piece.matrixAutoUpdate = piece.matrixWorldAutoUpdate = false;
  piece.matrixWorld.copy(matrixWorld);
  return piece;
}

/** A triangle for each swatch, with every attribute as it is at that place on the mesh. */
function geometryOf({ numbered: { mesh, firstId, triangles }, swatches }: SwatchedMesh): BufferGeometry {
  const { index, attributes } = mesh.geometry;
  const geometry = new BufferGeometry();
  for (const [name, source] of Object.entries(attributes)) {
    const { itemSize } = source;
    const values = new Float32Array(3 * swatches.length * itemSize);
    let to = 0;
    for (const { id, corners } of swatches) {
      const start = 3 * ((id - firstId) % triangles);
      const vertices = [start, start + 1, start + 2].map((at) => index?.getX(at) ?? at);
      for (const weights of corners)
        for (let k = 0; k < itemSize; k++)
          values[to++] = vertices.reduce((sum, at, i) => sum + weights[i] * source.getComponent(at, k), 0);
    }
    geometry.setAttribute(name, new BufferAttribute(values, itemSize));
  }
  return geometry;
}
