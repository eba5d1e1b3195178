import {
  ConstantAlphaFactor,
  CustomBlending,
  DoubleSide,
  NoBlending,
  OneMinusConstantAlphaFactor,
  OneFactor,
  ZeroFactor,
  ShaderMaterial,
  Vector3,
  Vector4,
  type ShaderMaterialParameters,
  type Texture,
} from 'three';
import atmosphere from '../../shaders/world/atmosphere.glsl?raw';
import cityFragment from '../../shaders/world/city.frag.glsl?raw';
import cityVertex from '../../shaders/world/city.vert.glsl?raw';
import cloudFragment from '../../shaders/world/cloud.frag.glsl?raw';
import groundFragment from '../../shaders/world/ground.frag.glsl?raw';
import tileVertex from '../../shaders/world/tile.vert.glsl?raw';
import toneMap from '../../shaders/world/toneMap.glsl?raw';
import { TO_CITY } from './city/CityLayout.js';
import { SHADOW_AREA, SHADOW_TOP } from './city/shadowArea.js';
import type { Environment } from './Environment.js';
import type { PartMesh } from './streaming/LodNode.js';
import type { MaterialName } from './streaming/parts.js';

/** The grain repeats over this many metres, so a tile's offset into it stays small enough for float32. */
const GRAIN_PERIOD = 1024;

export function worldMaterial(
  environment: Environment,
  parameters: ShaderMaterialParameters,
): ShaderMaterial {
  return new ShaderMaterial({
    ...parameters,
    uniforms: { ...environment.uniforms, ...parameters.uniforms },
    vertexShader: atmosphere + toneMap + parameters.vertexShader,
    fragmentShader: toneMap + parameters.fragmentShader,
    userData: { staysInBounds: true },
  });
}

/** Solid things fade through blending state alone, so that a change of level needs no other program. */
const FADING = {
  blending: NoBlending,
  blendSrc: ConstantAlphaFactor,
  blendDst: OneMinusConstantAlphaFactor,
  blendSrcAlpha: ZeroFactor,
  blendDstAlpha: OneFactor,
} as const;

function applyOpacity(material: ShaderMaterial, { opacity = 1 }: PartMesh): void {
  material.depthWrite = opacity === 1;
  material.blendAlpha = opacity;
  if (!material.transparent) material.blending = opacity < 1 ? CustomBlending : NoBlending;
}

function tileMaterial(
  environment: Environment,
  name: string,
  parameters: ShaderMaterialParameters,
): ShaderMaterial {
  const uniforms = {
    colours: { value: null as Texture | null },
    tilts: { value: null as Texture | null },
    /** The tile's corner in the grain, its side in metres, and its texture's side in texels. */
    tile: { value: new Vector4() },
    opacity: { value: 1 },
  };
  const material = worldMaterial(environment, { name, uniforms, vertexShader: tileVertex, ...parameters });
  material.onBeforeRender = (_renderer, _scene, _camera, _geometry, object) => {
    const { node } = object as PartMesh;
    if (!node) return;
    applyOpacity(material, object as PartMesh);
    uniforms.opacity.value = material.blendAlpha;
    const { address, size, textures } = node;
    uniforms.colours.value = textures[0];
    uniforms.tilts.value = textures[textures.length - 1];
    uniforms.tile.value.set(
      (address.x * size) % GRAIN_PERIOD,
      (address.y * size) % GRAIN_PERIOD,
      size,
      textures[0].image.width,
    );
    material.uniformsNeedUpdate = true;
  };
  return material;
}

/** `scatter` is the same paint on things that stand in open country. */
function cityMaterial(environment: Environment, name: 'city' | 'scatter'): ShaderMaterial {
  const origin = new Vector3();
  const material = worldMaterial(environment, {
    name,
    ...FADING,
    defines: { WILD: name === 'scatter' },
    vertexShader: cityVertex,
    fragmentShader: cityFragment,
    uniforms: {
      origin: { value: origin },
      shadowArea: {
        value: new Vector4(SHADOW_AREA.west, SHADOW_AREA.south, 1 / SHADOW_AREA.side, SHADOW_TOP),
      },
    },
  });
  material.onBeforeRender = (_renderer, _scene, _camera, _geometry, object) => {
    const { node } = object as PartMesh;
    applyOpacity(material, object as PartMesh);
    if (node) origin.setFromMatrixPosition(node.frame).applyMatrix4(TO_CITY);
    material.uniformsNeedUpdate = true;
  };
  return material;
}

export function createMaterials(environment: Environment): Record<MaterialName, ShaderMaterial> {
  const ground = (name: string, defines: Record<string, string>) =>
    tileMaterial(environment, name, { fragmentShader: groundFragment, defines, ...FADING });
  return {
    land: ground('land', { LAND: '' }),
    closeLand: ground('close land', { LAND: '', CLOSE: '' }),
    sea: ground('sea', {}),
    closeSea: ground('close sea', { CLOSE: '' }),
    cloud: tileMaterial(environment, 'cloud', {
      fragmentShader: cloudFragment,
      defines: { CLOUD: '' },
      transparent: true,
      side: DoubleSide,
      forceSinglePass: true,
    }),
    city: cityMaterial(environment, 'city'),
    scatter: cityMaterial(environment, 'scatter'),
  };
}

/** A light that the world's surfaces ask for: GLSL that defines `vec3 lampOn(vec3 at, vec3 normal)`, and its uniforms. */
export interface Lamp {
  readonly glsl: string;
  /** They include `toLamp`, the matrix into the space that `at` is in. */
  readonly uniforms: ShaderMaterial['uniforms'];
}

export function setLamp(material: ShaderMaterial, lamp: Lamp | null): void {
  material.userData.unlit ??= material.fragmentShader;
  material.fragmentShader = (lamp?.glsl ?? '') + material.userData.unlit;
  material.defines.LAMP = lamp !== null;
  Object.assign(material.uniforms, lamp?.uniforms);
  material.needsUpdate = true;
}
