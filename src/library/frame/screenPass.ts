/*
 * Eye-dome lighting, a ray-marched volume and a sky drawn last are each a quad over the screen, with a depth of its
 * own that is tested against the picture. The destination has only one depth for all of a pixel's samples, since
 * WebGL cannot copy them, so such a pass would leave a jagged fringe around every line and outline there. It is
 * drawn into our framebuffer instead, where the samples still are, and in the encoding that they have.
 */
import { AlwaysDepth, type Material, type ShaderMaterial } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import type { Destination } from '../buffers/Destination.js';
import type { StrategyFramebuffer } from '../buffers/StrategyFramebuffer.js';
import type { Projection } from '../Projection.js';
import { factsOf } from '../shaders/factsOf.js';
import type { ShaderPatch, Technique } from '../Strategy.js';
import type { RenderItems } from '../three/RenderItems.js';

/** A sky's clip z is within this of the far plane's. */
const SKY_MARGIN = 0.1;

/**
 * Whether a pass may be hidden by part of the picture. A plain effect, which three.js's defaults have write one depth
 * over everything, is not taken for one: it would wipe `depthTexture`, which the next effect may read.
 */
function mayLieBehind(material: Material, { sky }: Projection): boolean {
  const { depthTest, depthFunc, depthWrite, isShaderMaterial } = material as ShaderMaterial;
  if (!depthTest || depthFunc === AlwaysDepth || !isShaderMaterial) return false;
  const { writesDepth, onlyProjects, fixedZ } = factsOf(material as ShaderMaterial);
  const isSky = fixedZ !== null && Math.abs(fixedZ - sky) < SKY_MARGIN;
  return writesDepth || isSky || (!onlyProjects && !depthWrite);
}

const variants = new WeakMap<ShaderPatch, ShaderPatch>();
const forScreenPass = (patch: ShaderPatch) =>
  getOrAdd(variants, patch, () => ({ ...patch, key: `${patch.key}-screen`, isForScreenPass: true }));

/**
 * The technique for such a pass over the samples in `beneath`, or null for any other render. It takes the pass's depth
 * for stock depth under the picture's projection, as stock three.js's depth test does.
 */
export function screenPassOver(
  beneath: StrategyFramebuffer | null,
  destination: Destination,
  projection: Projection,
  items: RenderItems,
): Technique | null {
  if (destination.samples === 0 || !destination.depth || !beneath?.fits(destination)) return null;
  if (projection.kind !== 'orthographic' || !items.isOneQuad) return null;
  if (!items.someMaterial((material) => mayLieBehind(material, projection))) return null;
  const picture = beneath.encoding;
  return {
    path: 'screen pass',
    reversed: picture.background === 0,
    perPixel: picture.perPixel && forScreenPass(picture.perPixel),
    begin: ({ encoding }) => encoding.copy(picture),
  };
}
