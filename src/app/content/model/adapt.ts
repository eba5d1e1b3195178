import type { GltfJson, GltfNode } from './gltf.js';
import { nameNodes } from './names.js';

const SPEC_GLOSS = 'KHR_materials_pbrSpecularGlossiness';
const TECHNIQUES = 'KHR_techniques_webgl';
const VISIBILITY = 'KHR_node_visibility';

/** What three.js's loader reads, with the decoders that it is given, and what is adapted for it here. */
const HONOURED = new Set([
  ...[
    'anisotropy clearcoat diffuse_roughness dispersion emissive_strength ior',
    'iridescence sheen specular transmission unlit volume',
  ].flatMap((names) => names.split(' ').map((name) => `KHR_materials_${name}`)),
  'KHR_draco_mesh_compression',
  'KHR_mesh_quantization',
  'KHR_meshopt_compression',
  'KHR_texture_basisu',
  'KHR_texture_transform',
  'EXT_materials_bump',
  'EXT_mesh_gpu_instancing',
  'EXT_meshopt_compression',
  'EXT_texture_avif',
  'EXT_texture_webp',
  'CESIUM_RTC',
  SPEC_GLOSS,
  TECHNIQUES,
  VISIBILITY,
]);

interface SpecGloss {
  diffuseFactor?: number[];
  diffuseTexture?: object;
  glossinessFactor?: number;
  specularGlossinessTexture?: object;
}

export const unsupportedExtensions = (json: GltfJson) =>
  (json.extensionsRequired ?? []).filter((name) => !HONOURED.has(name));

/** Where CESIUM_RTC puts the origin. It is given with z up, and glTF has y up. */
export function centreOf(json: GltfJson): [number, number, number] {
  const { center } = (json.extensions?.CESIUM_RTC ?? {}) as { center?: unknown };
  return Array.isArray(center) ? [Number(center[0]), Number(center[2]), -center[1]] : [0, 0, 0];
}

function addScene(json: GltfJson, notes: string[]): void {
  if (json.scenes?.length) {
    if (json.scenes[json.scene ?? 0]) return;
    notes.push(`Its default scene, ${json.scene}, does not exist, so the first is shown.`);
  } else {
    const nodes: GltfNode[] = json.nodes?.length
      ? json.nodes
      : (json.nodes = (json.meshes ?? []).map((_, mesh) => ({ mesh })));
    const children = new Set(nodes.flatMap((node) => node.children ?? []));
    json.scenes = [{ nodes: [...nodes.keys()].filter((node) => !children.has(node)) }];
    notes.push('It lists no scene, so everything in it is shown.');
  }
  json.scene = 0;
}

function convertSpecGloss(json: GltfJson, notes: string[]): void {
  const materials = json.materials?.filter((material) => material.extensions?.[SPEC_GLOSS]) ?? [];
  for (const material of materials) {
    const old = material.extensions?.[SPEC_GLOSS] as SpecGloss;
    material.pbrMetallicRoughness = {
      baseColorFactor: old.diffuseFactor,
      baseColorTexture: old.diffuseTexture,
      metallicFactor: 0,
      // With a gloss map the factor is only its upper limit.
      roughnessFactor: 1 - (old.glossinessFactor ?? 1) * (old.specularGlossinessTexture ? 0.5 : 1),
    };
  }
  if (materials.length > 0)
    notes.push(`Its ${SPEC_GLOSS} materials keep their diffuse colour, but not their specular one.`);
}

/** Older tiles bring shaders of their own, which nearly always just show one texture or colour. */
function convertTechniques(json: GltfJson, notes: string[]): void {
  const materials = json.materials?.filter((material) => material.extensions?.[TECHNIQUES]) ?? [];
  for (const material of materials) {
    const { values = {} } = material.extensions?.[TECHNIQUES] as { values?: Record<string, object> };
    const named = Object.entries(values)
      .filter(([name]) => /diffuse|tex/i.test(name))
      .map(([, value]) => value);
    material.pbrMetallicRoughness ??= {
      baseColorTexture: named.find((value) => Number.isInteger((value as { index?: number })?.index)),
      baseColorFactor: named.find((value) => Array.isArray(value) && value.length === 4),
      metallicFactor: 0,
    };
  }
  if (materials.length > 0)
    notes.push(`Its ${TECHNIQUES} shaders are not run; their materials keep their diffuse colour.`);
}

function hideInvisible({ nodes = [] }: GltfJson): void {
  const hidden = new Set(
    nodes.filter((node) => (node.extensions?.[VISIBILITY] as { visible?: boolean })?.visible === false),
  );
  for (const node of hidden) {
    delete node.mesh;
    for (const child of node.children ?? []) hidden.add(nodes[child]);
  }
}

/** Rewrites a checked document into one that three.js's loader can show. Returns what the user should know. */
export function adapt(json: GltfJson): string[] {
  const notes: string[] = [];
  const unsupported = unsupportedExtensions(json);
  if (unsupported.length > 0)
    notes.push(
      `It requires ${unsupported.join(', ')}, which is not supported, so it may not look as it should.`,
    );
  // The loader goes by this list, in which some exporters forget what they require.
  json.extensionsUsed = [...new Set([...(json.extensionsUsed ?? []), ...(json.extensionsRequired ?? [])])];
  json.extensionsRequired = [];
  addScene(json, notes);
  convertSpecGloss(json, notes);
  convertTechniques(json, notes);
  hideInvisible(json);
  nameNodes(json);
  // The model is shown still and through our camera, so a fault in these need not stop it.
  json.animations = json.cameras = [];
  for (const node of json.nodes ?? []) delete node.camera;
  return notes;
}
