import type { WebGLRenderer } from 'three';
import { bindTexture } from '../../library/three/stockState.js';

/** A picture of ids, on a texture unit of its own, for surface.frag.glsl to compare with. */
export class IdTexture {
  private readonly gl: WebGL2RenderingContext;
  private readonly texture: WebGLTexture;
  private held?: Uint32Array | null;

  constructor(
    private readonly renderer: WebGLRenderer,
    readonly unit: number,
  ) {
    this.gl = renderer.getContext() as WebGL2RenderingContext;
    this.texture = this.gl.createTexture();
  }

  /** For each draw, since three.js makes mipmaps on whichever unit is active. */
  bind(): void {
    bindTexture(this.renderer, this.unit, this.texture);
  }

  /** Null names no surface. */
  set(ids: Uint32Array | null): void {
    if (ids === this.held) return;
    this.held = ids;
    const { gl } = this;
    const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
    this.bind();
    // three.js leaves these as its last texture needed them.
    const names = [gl.UNPACK_FLIP_Y_WEBGL, gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL];
    const before = names.map((name) => gl.getParameter(name) as boolean);
    for (const name of names) gl.pixelStorei(name, false);
    gl.texImage2D(
      gl.TEXTURE_2D,
      0,
      gl.RGBA8,
      width,
      height,
      0,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      ids && new Uint8Array(ids.buffer),
    );
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    names.forEach((name, i) => gl.pixelStorei(name, before[i]));
  }

  dispose(): void {
    this.gl.deleteTexture(this.texture);
  }
}
