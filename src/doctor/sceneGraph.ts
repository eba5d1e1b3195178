import { Matrix4, Vector3, type InstancedMesh, type Mesh, type Object3D, type ShaderMaterial } from 'three';

const LONGEST_NAME = 200;

/** Its name, or else the way to it from the nearest named ancestor or the scene. */
export function nameOf(object: Object3D): string {
  const pathTo = (self: Object3D): string => {
    const { name, parent, type } = self;
    if (name) return String(name);
    if (!parent) return type === 'Scene' ? 'scene' : String(type);
    return `${pathTo(parent)}.children[${parent.children.indexOf(self)}]`;
  };
  const name = pathTo(object);
  return name.length > LONGEST_NAME ? `…${name.slice(-LONGEST_NAME)}` : name;
}

export const isInstanced = (object: Object3D) =>
  'isInstancedMesh' in object ||
  ('isInstancedBufferGeometry' in (object as Mesh).geometry && !('isLineSegments2' in object));

/** The size of the largest coordinates that an object's vertices have while they are float32. */
export function reachOf(object: Object3D, instance: number): number {
  const { geometry, material, matrixWorld } = object as Mesh;
  const { position } = geometry.attributes;
  const scale = matrixWorld.getMaxScaleOnAxis();
  const lengthOf = (matrix: Matrix4) => new Vector3().setFromMatrixPosition(matrix).length();
  const sizes = [0];
  if (geometry.boundingSphere)
    sizes.push(scale * (geometry.boundingSphere.center.length() + geometry.boundingSphere.radius));
  else if (position?.array) sizes.push(scale * new Vector3().fromBufferAttribute(position, 0).length());
  if ('isInstancedMesh' in object)
    sizes.push(
      scale *
        lengthOf(new Matrix4().fromArray((object as InstancedMesh).instanceMatrix.array, 16 * instance)),
    );
  // Bones reach the GPU in world coordinates, and so does a vertex that a shader multiplies by modelMatrix.
  const goesThroughWorld = [material]
    .flat()
    .some((each) => /\bviewMatrix\s*\*/.test((each as ShaderMaterial).vertexShader ?? ''));
  if ('isSkinnedMesh' in object || goesThroughWorld) sizes.push(lengthOf(matrixWorld));
  return Math.max(...sizes.filter(Number.isFinite));
}

/** Whether `a` comes after `b`, by render order and then in the scene graph. */
export function isLater(a: Object3D, b: Object3D, scene: Object3D): boolean {
  if (a.renderOrder !== b.renderOrder) return a.renderOrder > b.renderOrder;
  let last = b;
  scene.traverse((object) => (object === a || object === b) && (last = object));
  return last === a;
}
