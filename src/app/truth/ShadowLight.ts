import type { Mesh, PerspectiveCamera, ShaderMaterial } from 'three';

/** A spot light with a shadow map for any strategy, as the referee needs to know it. */
export interface ShadowLight {
  /** GLSL that defines `isLit`, `facetOf` and `beamAt`, and its uniforms: see floodlight.glsl. */
  readonly glsl: string;
  readonly uniforms: ShaderMaterial['uniforms'];
  /** The camera of its shadow map. */
  readonly camera: PerspectiveCamera;
  readonly mapSize: { readonly width: number; readonly height: number };
  /** As a share of the distance, and in texels of the surface's own slope. */
  readonly bias: number;
  readonly slopeBias: number;
  casters(): Mesh[];
  /** Has `uniforms` hold the map of this spec. */
  useShadowMap(spec: string): void;
}
