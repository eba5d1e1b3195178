import type { BufferGeometry, Camera, GeometryGroup, Material, Object3D, Scene } from 'three';

/** One object that three.js is about to draw: the arguments of its `renderBufferDirect`. It holds only until the next. */
export interface DrawCall {
  readonly camera: Camera;
  readonly scene: Scene;
  readonly geometry: BufferGeometry;
  readonly material: Material;
  readonly object: Object3D;
  readonly group: GeometryGroup;
}

export type WritableDrawCall = { -readonly [Key in keyof DrawCall]: DrawCall[Key] };

/** One to be filled in again and again. */
export const emptyDrawCall = () =>
  ({
    camera: null,
    scene: null,
    geometry: null,
    material: null,
    object: null,
    group: null,
  }) as unknown as WritableDrawCall;

/** Works out the matrices that an object's shaders get, as three.js does just before it draws one. */
export function updateViewMatrices({ object, camera }: DrawCall): void {
  object.modelViewMatrix.multiplyMatrices(camera.matrixWorldInverse, object.matrixWorld);
  object.normalMatrix.getNormalMatrix(object.modelViewMatrix);
}
