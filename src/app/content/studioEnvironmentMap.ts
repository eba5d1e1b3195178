import {
  DataTexture,
  DataUtils,
  EquirectangularReflectionMapping,
  HalfFloatType,
  LinearFilter,
  RGBAFormat,
  Vector3,
} from 'three';
import { mix, smoothstep } from '../../common/maths.js';

const WIDTH = 256;
const HEIGHT = 128;
/** With the key light, this leaves a white surface just short of burning out. */
const EXPOSURE = 0.7;
/** Soft boxes, with y up and the viewer towards z: where, how wide (as a cosine), and their red, green and blue. */
const LAMPS = [
  { at: new Vector3(-0.6, 0.65, 0.45), edge: 0.93, light: [5.2, 4.9, 4.4] },
  { at: new Vector3(0.85, 0.2, 0.3), edge: 0.95, light: [1.9, 2.2, 2.7] },
  { at: new Vector3(0.25, 0.75, -0.6), edge: 0.96, light: [2.6, 2.6, 2.7] },
];

/** A photographer's studio, for metal to reflect. It is plain data, so it outlives a lost context. */
export function studioEnvironmentMap(): DataTexture {
  const data = new Uint16Array(4 * WIDTH * HEIGHT);
  const direction = new Vector3();
  const lamps = LAMPS.map((lamp) => ({ ...lamp, at: lamp.at.clone().normalize() }));
  for (let at = 0; at < WIDTH * HEIGHT; at++) {
    const around = 2 * Math.PI * (((at % WIDTH) + 0.5) / WIDTH - 0.5);
    const up = Math.PI * ((Math.floor(at / WIDTH) + 0.5) / HEIGHT - 0.5);
    direction.set(Math.cos(around) * Math.cos(up), Math.sin(up), Math.sin(around) * Math.cos(up));
    const room = mix(
      0.3 + 0.22 * Math.max(direction.y, -0.8),
      0.62 - 0.25 * direction.y,
      smoothstep(-0.04, 0.04, direction.y),
    );
    for (let channel = 0; channel < 3; channel++) {
      let light = room * (1 + 0.08 * (channel - 1) * Math.sign(direction.y));
      for (const lamp of lamps)
        light += lamp.light[channel] * smoothstep(lamp.edge - 0.02, lamp.edge + 0.01, direction.dot(lamp.at));
      data[4 * at + channel] = DataUtils.toHalfFloat(EXPOSURE * light);
    }
    data[4 * at + 3] = DataUtils.toHalfFloat(1);
  }
  const texture = new DataTexture(
    data,
    WIDTH,
    HEIGHT,
    RGBAFormat,
    HalfFloatType,
    EquirectangularReflectionMapping,
  );
  texture.minFilter = texture.magFilter = LinearFilter;
  texture.needsUpdate = true;
  return texture;
}
