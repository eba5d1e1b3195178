import {
  ConstantAlphaFactor,
  CustomBlending,
  DoubleSide,
  NoBlending,
  OneMinusConstantAlphaFactor,
  OneFactor,
  ZeroFactor,
  ShaderMaterial,
  Vector2,
  Vector3,
  Vector4,
  type ShaderMaterialParameters,
  type Texture,
} from 'three';
import atmosphere from '../../../shaders/app/world/atmosphere.glsl?raw';
import cityFragment from '../../../shaders/app/world/city.frag.glsl?raw';
import cityShadows from '../../../shaders/app/world/cityShadows.glsl?raw';
import citySky from '../../../shaders/app/world/citySky.glsl?raw';
import cityVertex from '../../../shaders/app/world/city.vert.glsl?raw';
import cloudFragment from '../../../shaders/app/world/cloud.frag.glsl?raw';
import cloudVertex from '../../../shaders/app/world/cloud.vert.glsl?raw';
import clouds from '../../../shaders/app/world/clouds.glsl?raw';
import groundFragment from '../../../shaders/app/world/ground.frag.glsl?raw';
import groundVertex from '../../../shaders/app/world/ground.vert.glsl?raw';
import plantFragment from '../../../shaders/app/world/plant.frag.glsl?raw';
import plantVertex from '../../../shaders/app/world/plant.vert.glsl?raw';
import toneMap from '../../../shaders/app/world/toneMap.glsl?raw';
import { CITY_FRAME, TO_CITY } from './city/CityLayout.js';
import { HEIGHT_STEPS } from './city/shadowViews.js';
import type { Environment } from './Environment.js';
import { FIRST_FOREST_LEVEL } from './planet/closeLevels.js';
import { FACE_SIZE } from './planet/TileGrid.js';
import type { Quality } from './Quality.js';
import { AIR_GLSL } from './sky/air.js';
import type { LodNode, PartMesh } from './streaming/LodNode.js';
import type { MaterialName } from './streaming/parts.js';
import { setFiltering } from './textures.js';

/** The grain repeats over this many metres, so a tile's offset into it stays small enough for float32. */
const GRAIN_PERIOD = 1024;

/** In metres. On a smaller tile, a forest is only its floor. The first trees stand on the picture of the canopy, and so match it. */
const WITH_TREES = (0.75 * FACE_SIZE) / 2 ** FIRST_FOREST_LEVEL;

export function worldMaterial(
  environment: Environment,
  parameters: ShaderMaterialParameters,
): ShaderMaterial {
  return new ShaderMaterial({
    ...parameters,
    uniforms: { ...environment.uniforms, ...parameters.uniforms },
    vertexShader: AIR_GLSL + atmosphere + toneMap + parameters.vertexShader,
    fragmentShader: toneMap + parameters.fragmentShader,
    userData: { staysInBounds: true },
  });
}

export function setQuality(material: ShaderMaterial, quality: Quality): void {
  if (Boolean(material.defines.HIGH) === (quality === 'high')) return;
  material.defines.HIGH = quality === 'high';
  material.needsUpdate = true;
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
  // Clouds take the depth test, but write no depth: the ground, and any fight on it, shows through their gaps.
  material.depthWrite = opacity === 1 && !material.transparent;
  material.blendAlpha = opacity;
  if (!material.transparent) material.blending = opacity < 1 ? CustomBlending : NoBlending;
}

/** A material whose uniforms `setUp` fills for each mesh. */
function pieceMaterial(
  environment: Environment,
  parameters: ShaderMaterialParameters,
  setUp: (node: LodNode, mesh: PartMesh) => void,
): ShaderMaterial {
  const material = worldMaterial(environment, parameters);
  material.onBeforeRender = (_renderer, _scene, _camera, _geometry, object) => {
    const mesh = object as PartMesh;
    applyOpacity(material, mesh);
    if (mesh.node) setUp(mesh.node, mesh);
    material.uniformsNeedUpdate = true;
  };
  return material;
}

function groundMaterial(
  environment: Environment,
  name: string,
  defines: Record<string, string>,
): ShaderMaterial {
  const maps = [0, 1, 2].map(() => ({ value: null as Texture | null }));
  const [tile, detailCorner] = [new Vector4(), new Vector2()];
  const closer = { value: null as Texture | null };
  const uniforms = {
    closer,
    colours: maps[0],
    reliefs: maps[1],
    covers: maps[2],
    tile: { value: tile },
    detailCorner: { value: detailCorner },
  };
  const shaders = { vertexShader: clouds + groundVertex, fragmentShader: clouds + groundFragment };
  return pieceMaterial(
    environment,
    { name, uniforms, defines: { ...defines, WITH_TREES: WITH_TREES.toFixed(1) }, ...shaders, ...FADING },
    ({ address, size, textures }) => {
      for (let i = 0; i < ('LAND' in defines ? maps.length : 1); i++)
        setFiltering((maps[i].value = textures[i]), environment.quality);
      tile.set(
        (address.x * size) % GRAIN_PERIOD,
        (address.y * size) % GRAIN_PERIOD,
        size,
        textures[0].image.width,
      );
      closer.value = environment.uniforms[size < WITH_TREES ? 'details' : 'canopy'].value;
      detailCorner.set(address.x % 2, address.y % 2);
    },
  );
}

function cloudMaterial(environment: Environment): ShaderMaterial {
  const opacity = { value: 1 };
  const parameters: ShaderMaterialParameters = {
    name: 'cloud',
    uniforms: { opacity },
    vertexShader: clouds + cloudVertex,
    fragmentShader: clouds + cloudFragment,
    transparent: true,
    side: DoubleSide,
    forceSinglePass: true,
  };
  return pieceMaterial(environment, parameters, (_, mesh) => (opacity.value = mesh.opacity));
}

/** In metres: about the middle of the city's walls. The whole city has the light of that height. */
const CITY_LIGHT_HEIGHT = 30;

const place = new Vector3();

const CITY_SHADOWS = `const float HEIGHT_STEPS = ${HEIGHT_STEPS.toFixed(1)};\n${cityShadows}`;

/** A material for things that are too small to need the air's table at each vertex. They stand in the city, or on a tile. */
function smallThingsMaterial(environment: Environment, parameters: ShaderMaterialParameters): ShaderMaterial {
  const light = [new Vector3(), new Vector3(), new Vector3()];
  const [origin, isInCity] = [new Vector3(), { value: false }];
  const uniforms = { localLight: { value: light }, origin: { value: origin }, isInCity };
  const defines = { ...parameters.defines, LOCAL_LIGHT: true };
  return pieceMaterial(
    environment,
    { ...parameters, ...FADING, uniforms, defines },
    ({ address, frame, bounds }) => {
      origin.setFromMatrixPosition(frame).applyMatrix4(TO_CITY);
      isInCity.value = address.layer === 'city';
      const height = isInCity.value ? CITY_LIGHT_HEIGHT : (bounds.min.z + bounds.max.z) / 2;
      environment.lightAt(place.setFromMatrixPosition(isInCity.value ? CITY_FRAME : frame), height, light);
    },
  );
}

const cityMaterial = (environment: Environment) =>
  smallThingsMaterial(environment, {
    name: 'city',
    vertexShader: CITY_SHADOWS + citySky + cityVertex,
    fragmentShader: CITY_SHADOWS + citySky + cityFragment,
  });

/** Under a half, so that a crown stays whole as its mipmaps blur it. */
const PLANT_CUT_OFF = 0.36;

function plantMaterial(environment: Environment): ShaderMaterial {
  const material = smallThingsMaterial(environment, {
    name: 'plants',
    side: DoubleSide,
    alphaTest: PLANT_CUT_OFF,
    defines: { CUT_OFF: PLANT_CUT_OFF },
    vertexShader: clouds + CITY_SHADOWS + plantVertex,
    fragmentShader: plantFragment,
  });
  // The referee cuts a mesh out by its `alphaTest` and this.
  material.userData.cutOutMap = environment.uniforms.foliage;
  return material;
}

export const createMaterials = (environment: Environment): Record<MaterialName, ShaderMaterial> => ({
  land: groundMaterial(environment, 'land', { LAND: '' }),
  closeLand: groundMaterial(environment, 'close land', { LAND: '', CLOSE: '' }),
  sea: groundMaterial(environment, 'sea', {}),
  closeSea: groundMaterial(environment, 'close sea', { CLOSE: '' }),
  cloud: cloudMaterial(environment),
  city: cityMaterial(environment),
  plants: plantMaterial(environment),
});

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
