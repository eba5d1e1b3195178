import type { Material, Mesh, Object3D } from 'three';

/** An object has one material, several, or none. */
export const materialsOf = (object: Object3D): Material[] => [(object as Mesh).material ?? []].flat();
