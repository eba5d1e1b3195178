import type { Line, Material, MeshBasicMaterial, Object3D, Points } from 'three';
import ontoSurface from '../../../shaders/library/ontoSurface.glsl?raw';
import type { ShaderPatch } from '../shaders/ShaderPatch.js';

/** `fat` is the addons' LineMaterial. */
export type LineKind = 'line' | 'fat' | 'point';

/** Null for faces. */
export function lineKindOf(object: Object3D, material: Material): LineKind | null {
  if ((object as Points).isPoints) return 'point';
  if ((material as { isLineMaterial?: boolean }).isLineMaterial) return 'fat';
  return (object as Line).isLine || (material as MeshBasicMaterial).wireframe ? 'line' : null;
}

const variants = new WeakMap<ShaderPatch, Partial<Record<LineKind, ShaderPatch>>>();

/** A strategy's fragment patch, with what keeps a line or a point in front of its face. */
export function onSurface(patch: ShaderPatch, kind: LineKind): ShaderPatch {
  const known = variants.get(patch) ?? {};
  variants.set(patch, known);
  return (known[kind] ??= {
    ...patch,
    key: `${patch.key}-${kind}`,
    glsl: `${patch.glsl}\n${ontoSurface}`,
    switches: ['ON_SURFACE', ...(kind === 'fat' ? ['FAT_LINE'] : [])],
  });
}
