import {
  Data3DTexture,
  DataTexture,
  DataUtils,
  HalfFloatType,
  LinearFilter,
  RedFormat,
  RepeatWrapping,
  RGBAFormat,
  Vector3,
  Vector4,
  Texture,
} from 'three';
import { clamp, mix, smoothstep } from '../../common/maths.js';
import { CITY_ORIGIN, TO_CITY } from './city/CityLayout.js';
import { EQUATOR_RADIUS, upAt } from './ellipsoid.js';
import { plainMap } from './maps.js';
import { CLEAR_AROUND_SITE, CLEAR_OVER_CITY } from './planet/clearSky.js';
import type { MapData } from './planet/EarthMap.js';
import type { Quality } from './Quality.js';
import type { Scenery } from './Scenery.js';
import { AIR, lookUp, TABLE } from './sky/air.js';
import { SUN_DECLINATION } from './sky/sunPath.js';
import { setFiltering } from './textures.js';
import type { Viewpoint } from './Viewpoint.js';

/** As in atmosphere.glsl. */
const MOONRISE = -0.08;
/** The eye makes up for this power of any loss of light, and so dusk still looks darker than noon. */
const ADAPTATION = 0.7;
/** It opens no further, or the last of the twilight would look like day. */
const MAX_EXPOSURE = 60;
/** With no bright sky in view, the eye opens further. */
const SPACE_EXPOSURE = 1.15;

/** Ground is mostly seen at a slant. Without anisotropic filtering, the usual choice of mipmap would smear it. */
const SLANT_BIAS = -0.8;

const PATTERNS = [
  'grain',
  'gravel',
  'rock',
  'details',
  'canopy',
  'puffs',
  'billows',
  'weather',
  'foliage',
] as const;
export type PatternName = (typeof PATTERNS)[number];

function textureOf({ data, width, height, channels }: MapData): DataTexture {
  const texture = new DataTexture(data, width, height, channels === 1 ? RedFormat : RGBAFormat);
  texture.wrapS = RepeatWrapping;
  texture.minFilter = texture.magFilter = LinearFilter;
  texture.needsUpdate = true;
  return texture;
}

/** From an image that has its slices one above the other. */
function volumeOf({ data, width }: MapData): Texture {
  const texture = new Data3DTexture(data, width, width, width);
  texture.format = RedFormat;
  texture.wrapS = texture.wrapR = RepeatWrapping;
  texture.magFilter = LinearFilter;
  texture.needsUpdate = true;
  return texture;
}

const standIn = (...values: number[]) => ({ value: textureOf(plainMap(values)) as Texture });
const texel = [0, 0, 0];
const place = new Vector3();

/** The sun, the air, the weather and the eye: the uniforms that every shader of the world shares. */
export class Environment {
  readonly uniforms = {
    /* See atmosphere.glsl and clouds.glsl. */
    sun: { value: new Vector3() },
    roundEye: { value: new Vector3() },
    eyeHeight: { value: 0 },
    exposure: { value: 1 },
    horizonAngle: { value: 0 },
    topOfAirAngle: { value: 0 },
    pixelAngle: { value: 1 },
    slantBias: { value: 0 },
    airTable: standIn(60, 60, 60, 255),
    hasAir: { value: 1 },
    hasClouds: { value: 1 },
    ceilings: standIn(0),
    weather: standIn(0),
    puffs: standIn(128, 128, 128, 128),
    billows: { value: volumeOf(plainMap([128])) },
    siteSky: { value: new Vector4() },
    citySky: { value: new Vector4(...upAt(CITY_ORIGIN, new Vector3()), CLEAR_OVER_CITY) },
    grain: standIn(128, 128, 128, 128),
    gravel: standIn(128, 128, 128, 0),
    rock: standIn(128, 128, 128, 128),
    details: standIn(128, 128, 128, 128),
    canopy: standIn(128, 128, 128, 128),
    foliage: standIn(0, 0, 0, 0),
    /* See cityShadows.glsl. */
    farShadows: { value: null as Texture | null },
    nearShadows: { value: null as Texture | null },
    closeness: { value: null as Texture | null },
    farAxes: { value: [new Vector4(), new Vector4()] },
    nearAxes: { value: [new Vector4(), new Vector4(), new Vector4(), new Vector4()] },
    nearFocus: { value: new Vector3() },
  };
  /** Towards the sun, or at night the moon, in the city's coordinates. */
  readonly cityLight = new Vector3();
  hourText = '';
  quality: Quality = 'low';
  private hour = NaN;
  /** Until the real one is in, or if it does not load, the light is even and grey. */
  private table = new Float32Array(4 * TABLE.width * TABLE.height * TABLE.parts.length).fill(60 / 255);

  setMaps(air: MapData | null, ceilings: MapData): void {
    this.uniforms.ceilings.value = textureOf(ceilings);
    if (!air) return;
    const halves = new Uint16Array(air.data.buffer, air.data.byteOffset, air.data.length / 2);
    this.table = Float32Array.from(halves, DataUtils.fromHalfFloat);
    this.uniforms.airTable.value = Object.assign(textureOf(air), {
      type: HalfFloatType,
      image: { ...air, data: halves },
    });
  }

  setPattern(name: PatternName, map: MapData): void {
    const texture = name === 'billows' ? volumeOf(map) : textureOf(map);
    if (name !== 'weather') texture.wrapT = RepeatWrapping;
    this.uniforms[name].value = texture;
  }

  /** The three parts of the air's table at one place, for things too small to need it at each vertex. */
  lightAt(point: Readonly<Vector3>, height: number, result: readonly Vector3[]): void {
    const sunUp = place.copy(point).normalize().dot(this.uniforms.sun.value);
    result.forEach((light, part) => light.fromArray(lookUp(this.table, part, height, sunUp, texel)));
  }

  update(view: Viewpoint, { hour, hidden, site, quality }: Scenery): void {
    const { uniforms } = this;
    const radius = Math.max(view.roundEye.length(), EQUATOR_RADIUS + 1);
    const height = radius - EQUATOR_RADIUS;
    this.setSun(hour);
    this.quality = quality;
    for (const name of PATTERNS) setFiltering(uniforms[name].value, quality, { isPattern: true });
    uniforms.slantBias.value = quality === 'high' && Texture.DEFAULT_ANISOTROPY > 1 ? 0 : SLANT_BIAS;
    uniforms.roundEye.value.copy(view.roundEye);
    uniforms.eyeHeight.value = height;
    uniforms.pixelAngle.value = view.pixelAngle;
    uniforms.exposure.value = this.exposureAt(height, uniforms.sun.value.dot(view.roundEye) / radius);
    uniforms.horizonAngle.value = Math.asin(EQUATOR_RADIUS / radius);
    uniforms.topOfAirAngle.value =
      height < AIR.top ? Math.PI : Math.asin((EQUATOR_RADIUS + AIR.top) / radius);
    uniforms.hasAir.value = Number(!hidden.includes('atmosphere'));
    uniforms.hasClouds.value = Number(!hidden.includes('clouds'));
    const middle = site ? upAt(site.place, place) : place.set(0, 0, 0);
    uniforms.siteSky.value.set(middle.x, middle.y, middle.z, site ? site.radius + CLEAR_AROUND_SITE : 0);
  }

  /** It depends on the light where the eye is, and not on what is in view, so no frame depends on the one before. */
  private exposureAt(height: number, sunUp: number): number {
    const lightUnder = (up: number) => {
      const [sunlight, skylight] = [
        lookUp(this.table, 0, height, up, texel)[1],
        lookUp(this.table, 2, Math.min(height, 3000), up, texel)[1],
      ];
      // Walls, slopes and clouds catch a low sun that level ground does not.
      return sunlight * (0.16 + 0.84 * Math.max(up, 0)) + skylight;
    };
    const opened = clamp((lightUnder(0.85) / (lightUnder(sunUp) + 1e-6)) ** ADAPTATION, 1, MAX_EXPOSURE);
    // From high up the day side is in view too.
    const inSpace = smoothstep(Math.log(2e4), Math.log(8e6), Math.log(height));
    return opened ** (1 - inSpace) * mix(1, SPACE_EXPOSURE, smoothstep(2e4, 3e5, height));
  }

  /** `hour` is the solar time in the city. */
  private setSun(hour: number): void {
    if (hour === this.hour) return;
    this.hour = hour;
    this.hourText = String(hour);
    const overhead = {
      latitude: SUN_DECLINATION,
      longitude: CITY_ORIGIN.longitude - 15 * (hour - 12),
      altitude: 0,
    };
    this.cityLight.copy(upAt(overhead, this.uniforms.sun.value)).transformDirection(TO_CITY);
    if (this.cityLight.z < MOONRISE) this.cityLight.negate();
  }
}
