import { Vector3, type Camera, type Material, type Mesh, type WebGLRenderer } from 'three';
import { DerivedMaterials, withChunks, type ShaderEdit } from '../../library/tools.js';

/**
 * three.js multiplies the view and model matrices in float64, where the Earth's radius cancels. This leaves both products
 * to the GPU. The brackets matter: some drivers regroup `(a * b) * v`, so without them drivers would differ.
 */
const THROUGH_THE_WORLD: ShaderEdit = {
  key: 'earth',
  edit(shader) {
    shader.vertexShader = withChunks(shader.vertexShader).replace(
      /modelViewMatrix\s*\*\s*(mvPosition|vec4\(position,\s*1\.0\))/g,
      'viewMatrix * (modelMatrix * $1)',
    );
  },
};

const place = new Vector3();

/** Draws as a naive renderer would, for `origin=earth`: with float32 matrices, measured from the Earth's centre. */
export class EarthOrigin {
  private readonly materials: DerivedMaterials;

  constructor(renderer: WebGLRenderer) {
    this.materials = new DerivedMaterials(renderer);
  }

  /** The camera and the objects, which are placed around the eye, stand at their true places while `draw` runs. */
  during(camera: Camera, eye: Vector3, objects: readonly Mesh[], draw: () => void): void {
    const saved = objects.map(({ material, matrixWorld }) => ({
      material,
      matrixWorld: matrixWorld.clone(),
    }));
    for (const object of objects) {
      object.matrixWorld.setPosition(place.setFromMatrixPosition(object.matrixWorld).add(eye));
      object.material = this.materials.withEdit(object.material as Material, THROUGH_THE_WORLD);
    }
    camera.position.copy(eye);
    try {
      draw();
    } finally {
      camera.position.set(0, 0, 0);
      camera.updateMatrixWorld();
      objects.forEach((object, i) => Object.assign(object, saved[i]));
    }
  }
}
