import {
  DataTexture,
  LinearFilter,
  LinearMipmapLinearFilter,
  RepeatWrapping,
  Vector3,
  type Texture,
} from 'three';
import { CITY_ORIGIN, TO_CITY } from './city/CityLayout.js';
import { EQUATOR_RADIUS, upAt } from './ellipsoid.js';
import { mix, smoothstep } from '../common/maths.js';
import type { MapData } from './planet/EarthMap.js';
import type { Viewpoint } from './Viewpoint.js';

/** Late April, to suit the snow in the imagery. */
const SUN_DECLINATION = 14;
/** As in atmosphere.glsl. */
const MOONRISE = -0.08;
const TOP_OF_AIR = 110e3;

/** The sun, the air and the eye: the uniforms that every shader of the world shares. */
export class Environment {
  readonly uniforms = {
    sun: { value: new Vector3() },
    roundEye: { value: new Vector3() },
    /* See atmosphere.glsl. */
    eyeHeight: { value: 0 },
    skyBrightness: { value: 1 },
    adaptation: { value: 1 },
    horizonAngle: { value: 0 },
    topOfAirAngle: { value: 0 },
    grain: { value: null as Texture | null },
    rocks: { value: null as Texture | null },
    /** 1, or 0 with the atmosphere hidden. */
    hasAir: { value: 1 },
    shadows: { value: null as Texture | null },
    propShadows: { value: null as Texture | null },
    /** In the city: the corner of those shadows and one over their side; the place that they fade away from, and their strength. */
    propArea: { value: new Vector3() },
    propFocus: { value: new Vector3() },
  };
  /** Towards the sun, or at night the moon, in the city's coordinates. */
  readonly cityLight = new Vector3();
  hourText = '';
  private hour = NaN;

  setPattern(name: 'grain' | 'rocks', { data, width, height }: MapData): void {
    const texture = new DataTexture(data, width, height);
    texture.wrapS = texture.wrapT = RepeatWrapping;
    texture.magFilter = LinearFilter;
    texture.minFilter = LinearMipmapLinearFilter;
    texture.generateMipmaps = texture.needsUpdate = true;
    this.uniforms[name].value = texture;
  }

  /** `hour` is the solar time in the city. */
  setSun(hour: number): void {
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

  update(view: Viewpoint): void {
    const radius = Math.max(view.roundEye.length(), EQUATOR_RADIUS + 1);
    const height = radius - EQUATOR_RADIUS;
    const { uniforms } = this;
    uniforms.roundEye.value.copy(view.roundEye);
    uniforms.eyeHeight.value = height;
    // Single scattering leaves the sky too dark from inside it; this stands in for the rest.
    uniforms.skyBrightness.value = mix(2.5, 1.15, smoothstep(2e3, 80e3, height));
    // Some is left in space, or the evening side of the globe would be as dim as it really is.
    uniforms.adaptation.value = mix(1, 0.35, smoothstep(20e3, 400e3, height));
    uniforms.horizonAngle.value = Math.asin(EQUATOR_RADIUS / radius);
    uniforms.topOfAirAngle.value =
      height < TOP_OF_AIR ? Math.PI : Math.asin((EQUATOR_RADIUS + TOP_OF_AIR) / radius);
  }
}
