/** The GLSL that a strategy adds to a material. common.glsl lists the uniforms that it may read. */
export interface ShaderPatch {
  /** Unique among patches: three.js caches programs by it. */
  readonly key: string;
  /**
   * Where depth is worked out. A `fragment` patch defines `float pdDepth(float z)`, from 0 to 1, and a `vertex`
   * patch defines `float pdClipZ(float z, float beyond)`. In both, z is the distance along the view axis.
   */
  readonly stage: 'vertex' | 'fragment';
  readonly glsl: string;
  /**
   * Whether it wants the distance in two parts: a large shift of the eye along the view axis, which is taken off
   * the matrices in float64, and the small distance beyond that, which float32 then holds finely. A vertex patch
   * gets the second as `beyond`; a fragment patch reads both, as `pdShift` and `pdBeyond`.
   */
  readonly shiftsEye?: boolean;
  /** Whether it is for an orthographic camera. It must then shift the eye, and a vertex patch gets only `beyond`. */
  readonly isOrthographic?: boolean;
  /** Whether it cannot place a z that the material has set, such as a sky's on the far plane. */
  readonly needsProjectedZ?: boolean;
  /** Whether the material's projection is not the frame's, so that its z is all there is to go by. See screenPass.ts. */
  readonly isForScreenPass?: boolean;
  /** Names to define in both stages, each with PD_ before it. */
  readonly switches?: readonly string[];
}
