import {
  BufferGeometry,
  Camera,
  DoubleSide,
  Float32BufferAttribute,
  GLSL3,
  Mesh,
  NoBlending,
  RawShaderMaterial,
  WebGLRenderTarget,
  type WebGLRenderer,
} from 'three';
import fragmentShader from '../../../shaders/app/truth/snapping.frag.glsl?raw';
import vertexShader from '../../../shaders/app/truth/snapping.vert.glsl?raw';
import { measureSnapping } from '../../library/tools.js';
import type { VertexSource, Snapping } from './types.js';

const SIDE = 16;
/** Where the edges are tried: the centre of the pixel in this row and column. */
const PIXEL = 6;

/** x and y in pixels, and depth. */
type WindowVertex = [x: number, y: number, depth: number];

/** Finds out what the driver does to a triangle besides snapping it: which edges keep a pixel, and where depth comes from. */
export function measureRasteriser(renderer: WebGLRenderer): Snapping {
  const grid = measureSnapping(renderer.getContext() as WebGL2RenderingContext);
  const target = new WebGLRenderTarget(SIDE, SIDE, { depthBuffer: false });
  const material = new RawShaderMaterial({
    name: 'snapping',
    glslVersion: GLSL3,
    blending: NoBlending,
    side: DoubleSide,
    vertexShader,
    fragmentShader,
  });
  const position = new Float32BufferAttribute(9, 3);
  const mesh = new Mesh(new BufferGeometry().setAttribute('position', position), material);
  mesh.frustumCulled = false;
  const camera = new Camera();
  const read = new Float32Array(1);
  const centre = PIXEL + 0.5;

  /** The depth at the pixel, or 0 if the triangle does not cover it. */
  function depthUnder(corners: WindowVertex[]): number {
    position.set(corners.flatMap(([x, y, z]) => [(2 * x) / SIDE - 1, (2 * y) / SIDE - 1, 2 * z - 1]));
    position.needsUpdate = true;
    renderer.render(mesh, camera);
    renderer.readRenderTargetPixels(target, PIXEL, PIXEL, 1, 1, new Uint8Array(read.buffer));
    return read[0] > 0 ? read[0] : 0;
  }

  /** Whether a triangle covers the pixel when its left (or bottom) edge runs through the centre. */
  function keepsEdge(upright: boolean): boolean {
    const corners: WindowVertex[] = [
      [centre, centre - 4, 0.5],
      [centre, centre + 4, 0.5],
      [centre + 4, centre, 0.5],
    ];
    return depthUnder(upright ? corners : corners.map(([x, y, z]) => [y, x, z])) > 0;
  }

  /** Tries a sloping triangle whose corners lie 0.3 of a grid step from where they will snap. */
  function depthSource(size: number): VertexSource {
    const slope = 0.4 / size;
    const shift = 0.3 * grid;
    const corners = [
      [-size, -0.75 * size],
      [size, -0.5 * size],
      [0.25 * size, size],
    ].map(([x, y]): WindowVertex => [centre + x + shift, centre + y, 0.5 + slope * x]);
    const moved = (0.5 - depthUnder(corners)) / (slope * shift);
    return Math.abs(moved - 1) < 0.05 ? 'exact' : Math.abs(moved) < 0.05 ? 'snapped' : 'unknown';
  }

  const destination = renderer.getRenderTarget();
  const alpha = renderer.getClearAlpha();
  renderer.setRenderTarget(target);
  renderer.setClearAlpha(0);
  try {
    return {
      bits: -Math.log2(grid),
      keepsLeft: keepsEdge(true),
      keepsBottom: keepsEdge(false),
      depthInside: depthSource(4),
      depthClipped: depthSource(28),
    };
  } finally {
    renderer.setRenderTarget(destination);
    renderer.setClearAlpha(alpha);
    for (const owned of [target, material, mesh.geometry]) owned.dispose();
  }
}
