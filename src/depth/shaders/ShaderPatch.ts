/**
 * GLSL added to a material. A `fragment` patch defines `float pdDepth(float z)`. A `vertex` patch defines
 * `float pdClipZ(float z, float beyond)`, and so does a `shifted` one, for which `beyond` is the distance
 * past `Draw.shift`, free of float32's rounding of the whole distance. See common.glsl for what they may read.
 */
export interface ShaderPatch {
  readonly key: string;
  readonly stage: 'vertex' | 'shifted' | 'fragment';
  readonly glsl: string;
  /** For a fragment patch: whether it wants `pdShift` and `pdBeyond`, which give the distance in two parts. */
  readonly isShifted?: boolean;
}
