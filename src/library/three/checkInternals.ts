import type { WebGLRenderer } from 'three';
import { isRecentEnough, unknownInternal } from './version.js';

/*
 * Most of three.js's internals would fail in silence if they moved: a hook would never be called, or a field
 * would read as undefined. So all that can be checked without drawing is checked here. The rest is checked where
 * it is first met, in the first frame: the order of a render's steps in RendererHooks and DrawExecutor, a
 * material's listeners and shader source in DerivedMaterials, and a camera's flag in hostDepth.ts.
 */

/** By their paths from the renderer. */
const METHODS = [
  'renderBufferDirect',
  'renderLists.get',
  'shadowMap.render',
  'properties.get',
  'state.setMaterial',
  'state.setPolygonOffset',
  'state.bindFramebuffer',
  'state.drawBuffers',
  'state.buffers.depth.setMask',
  'state.buffers.stencil.setTest',
];
const VALUES = { 'info.render.frame': 'number', 'capabilities.logarithmicDepthBuffer': 'boolean' };

/** Those of a render list, and of its items. */
const LISTS = ['opaque', 'transmissive', 'transparent'];
const ITEM_FIELDS = ['object', 'geometry', 'material', 'group', 'groupOrder', 'renderOrder'];

/**
 * Fields of the records that the renderer keeps for materials, textures and targets. Only a draw would make such a
 * record, and the context is not ours to draw in yet, so they are looked for in the renderer's source.
 */
const RECORD_FIELDS = [
  'currentProgram',
  'lightsStateVersion',
  'ambientLightColor',
  '__webglTexture',
  'resolveDepthBuffer',
];

const valueAt = (root: object, path: string) =>
  path
    .split('.')
    .reduce<unknown>((owner, key) => (owner as Record<string, unknown> | undefined)?.[key], root);

/** That of its class, and of those which that extends. */
function sourceOf(renderer: WebGLRenderer): string {
  let source = '';
  for (let owner = renderer.constructor; typeof owner === 'function'; owner = Object.getPrototypeOf(owner))
    source += Function.prototype.toString.call(owner);
  return source;
}

function missingFromLists({ renderLists }: WebGLRenderer): string | undefined {
  // Lists are kept weakly by scene, so one for a scene of no account leaves nothing behind.
  const list = renderLists.get({} as never, 0);
  const missing = LISTS.find((name) => !Array.isArray(valueAt(list, name)));
  if (missing) return `a render list's ${missing}`;
  const nothing = { renderOrder: 0 };
  (list.push as (...args: unknown[]) => void)(nothing, nothing, nothing, 0, 0, null, nothing);
  const field = ITEM_FIELDS.find((name) => valueAt(list, `opaque.0.${name}`) === undefined);
  return field && `a render item's ${field}`;
}

function missingFromSource(renderer: WebGLRenderer): string | undefined {
  const source = sourceOf(renderer);
  // An engine that keeps no source leaves nothing to go by.
  if (!source.includes('renderBufferDirect')) return undefined;
  return RECORD_FIELDS.find((name) => !new RegExp(`\\b${name}\\b`).test(source));
}

/** Throws an error that names the revision, and the first internal that is not as we know it. It makes no GL call. */
export function checkInternals(renderer: WebGLRenderer): void {
  if (!isRecentEnough(renderer)) throw unknownInternal('the interface of r165', renderer);
  const missing =
    METHODS.find((path) => typeof valueAt(renderer, path) !== 'function') ??
    Object.entries(VALUES).find(([path, type]) => typeof valueAt(renderer, path) !== type)?.[0] ??
    missingFromLists(renderer) ??
    missingFromSource(renderer);
  if (missing) throw unknownInternal(missing, renderer);
}
