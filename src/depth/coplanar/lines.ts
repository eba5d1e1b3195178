import type { Camera, Line, LineBasicMaterial, Material, MeshBasicMaterial, Object3D, Points } from 'three';
import ontoSurface from '../../../shaders/depth/ontoSurface.glsl?raw';
import type { ProgramUniforms } from '../shaders/ProgramUniforms.js';
import type { ShaderPatch } from '../shaders/ShaderPatch.js';

/** The part of the addons' LineMaterial that we read. */
interface FatLineMaterial {
  readonly isLineMaterial?: boolean;
  readonly linewidth: number;
  readonly worldUnits: boolean;
  readonly resolution: { readonly y: number };
}

export type LineKind = 'line' | 'point';

/** A pixel of a thin line is up to 0.7 from its middle, and the depth that MSAA resolves to is that of a sample up to 0.4 away. */
const THIN_RADIUS = 1.1;

/** Null for faces. */
export function lineKindOf(object: Object3D, material: Material): LineKind | null {
  if ((object as Points).isPoints) return 'point';
  const isLine = (object as Line).isLine || (material as MeshBasicMaterial).wireframe;
  return isLine || (material as Material & FatLineMaterial).isLineMaterial ? 'line' : null;
}

const variants = new WeakMap<ShaderPatch, Record<LineKind, ShaderPatch>>();

/** A strategy's fragment patch, with what keeps a line or a point in front of its face. */
export function onSurface(patch: ShaderPatch, kind: LineKind): ShaderPatch {
  const variant = (name: LineKind) => ({
    ...patch,
    key: `${patch.key}-${name}`,
    glsl: `#define PD_ON_SURFACE\n#define PD_${name.toUpperCase()}\n${patch.glsl}\n${ontoSurface}`,
  });
  const known = variants.get(patch) ?? { line: variant('line'), point: variant('point') };
  variants.set(patch, known);
  return known[kind];
}

/** `height` is the viewport's, in pixels. */
export function setLineRadius(
  { perDraw }: ProgramUniforms,
  material: Material,
  camera: Camera,
  height: number,
): void {
  const { isLineMaterial, worldUnits, resolution } = material as Material & FatLineMaterial;
  const half = isLineMaterial ? (material as LineBasicMaterial).linewidth / 2 : 0;
  const e = camera.projectionMatrix.elements;
  const pixelsPerMetre = (height / 2) * Math.hypot(e[1], e[5], e[9]);
  perDraw.pdLineRadius.set(THIN_RADIUS + (half && !worldUnits ? (half * height) / resolution.y : 0));
  perDraw.pdLineRadiusAtOne.set(half && worldUnits ? half * pixelsPerMetre : 0);
}
