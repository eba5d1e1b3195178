import { NoBlending, type DataTexture, type Material, type Object3D, type WebGLRenderer } from 'three';

/* What the doctor reads and sets inside three.js, in the middle of a draw. Changes go through three.js's own record of GL. */

/** The GL program that three.js has made for a material, whether or not it linked. */
export const programOf = (renderer: WebGLRenderer, material: Material) =>
  (renderer.properties.get(material) as { currentProgram?: { program: WebGLProgram } }).currentProgram
    ?.program;

export const turnOffBlending = (renderer: WebGLRenderer) => renderer.state.setBlending(NoBlending);

/** Also makes that unit the active one. */
export function bindTexture(renderer: WebGLRenderer, unit: number, texture: WebGLTexture): void {
  const gl = renderer.getContext();
  renderer.state.activeTexture(gl.TEXTURE0 + unit);
  renderer.state.bindTexture(gl.TEXTURE_2D, texture);
}

/** A BatchedMesh's instance ids, in the order in which it last drew them. Undefined for any other object. */
export const batchOrderOf = (object: Object3D) =>
  (object as { _indirectTexture?: DataTexture })._indirectTexture?.image.data ?? undefined;

/** What now draws each of a renderer's objects. It differs while a DepthRenderer, or anything else, has hooked that. */
export const drawHookOf = (renderer: WebGLRenderer): unknown => renderer.renderBufferDirect;
