import {
  DataTexture,
  LinearFilter,
  LinearMipmapLinearFilter,
  RepeatWrapping,
  Vector3,
  Vector4,
  type Texture,
} from 'three';
import { CITY_ORIGIN, TO_CITY } from './city/CityLayout.js';
import { EQUATOR_RADIUS, upAt } from './ellipsoid.js';
import { hash, mix, smoothstep } from './maths.js';
import type { Viewpoint } from './Viewpoint.js';

/** Late April, to suit the snow in the imagery. */
const SUN_DECLINATION = 14;
const TOP_OF_AIR = 110e3;
const GRAIN_SIZE = 256;

/** Three independent channels of noise that tile, for soil, asphalt and waves. */
function grainTexture(): DataTexture {
  const data = new Uint8Array(4 * GRAIN_SIZE ** 2);
  for (let channel = 0; channel < 3; channel++) {
    const sum = new Float32Array(GRAIN_SIZE ** 2).fill(128);
    for (
      let cells = 8, amplitude = channel ? 105 : 44;
      cells <= GRAIN_SIZE;
      cells *= 2, amplitude *= channel ? 0.72 : 1.14
    ) {
      const lattice = Float32Array.from({ length: cells * cells }, (_, i) => hash(i, cells, channel) - 0.5);
      const at = (i: number, j: number) => lattice[(j % cells) * cells + (i % cells)];
      for (let k = 0; k < sum.length; k++) {
        const x = ((k % GRAIN_SIZE) * cells) / GRAIN_SIZE;
        const y = (Math.floor(k / GRAIN_SIZE) * cells) / GRAIN_SIZE;
        const [i, j] = [x | 0, y | 0];
        const u = smoothstep(0, 1, x - i);
        sum[k] +=
          amplitude *
          mix(
            mix(at(i, j), at(i + 1, j), u),
            mix(at(i, j + 1), at(i + 1, j + 1), u),
            smoothstep(0, 1, y - j),
          );
      }
    }
    sum.forEach((value, k) => (data[4 * k + channel] = Math.min(Math.max(value, 0), 255)));
  }
  const texture = new DataTexture(data, GRAIN_SIZE, GRAIN_SIZE);
  texture.wrapS = texture.wrapT = RepeatWrapping;
  texture.magFilter = LinearFilter;
  texture.minFilter = LinearMipmapLinearFilter;
  texture.generateMipmaps = texture.needsUpdate = true;
  return texture;
}

/** The sun, the air and the eye: the uniforms that every shader of the world shares. */
export class Environment {
  readonly uniforms = {
    sun: { value: new Vector3() },
    roundEye: { value: new Vector3() },
    /** The eye's height, the sky's brightness, and the angles from straight down to the horizon and to the top of the air. */
    air: { value: new Vector4() },
    grain: { value: grainTexture() },
    shadows: { value: null as Texture | null },
  };
  /** Towards the sun, in the city's coordinates. */
  readonly citySun = new Vector3();

  /** `hour` is the solar time in the city. */
  setSun(hour: number): void {
    const overhead = {
      latitude: SUN_DECLINATION,
      longitude: CITY_ORIGIN.longitude - 15 * (hour - 12),
      altitude: 0,
    };
    this.citySun.copy(upAt(overhead, this.uniforms.sun.value)).transformDirection(TO_CITY);
  }

  update(view: Viewpoint): void {
    const radius = Math.max(view.roundEye.length(), EQUATOR_RADIUS + 1);
    const height = radius - EQUATOR_RADIUS;
    this.uniforms.roundEye.value.copy(view.roundEye);
    this.uniforms.air.value.set(
      height,
      // Single scattering leaves the sky too dark from inside it; this stands in for the rest.
      mix(2.5, 1.15, smoothstep(2e3, 80e3, height)),
      Math.asin(EQUATOR_RADIUS / radius),
      height < TOP_OF_AIR ? Math.PI : Math.asin((EQUATOR_RADIUS + TOP_OF_AIR) / radius),
    );
  }
}
