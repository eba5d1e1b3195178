// The light in the air, by height and by the sun's angle, after Hillaire (2020). src/app/world/sky/air.ts has the layout.
import { DataUtils } from 'three';
import { loadSource } from '../loadSource.js';

const { AIR, TABLE, lookUp } = await loadSource('app/world/sky/air.ts');
const { EQUATOR_RADIUS: RADIUS } = await loadSource('app/world/ellipsoid.ts');
const { smoothstep } = await loadSource('common/maths.ts');

const [SUNLIGHT, MULTIPLE, SKYLIGHT] = TABLE.parts.keys();
const CHANNELS = [0, 1, 2];
/** The mean of land, sea and cloud. */
const GROUND_ALBEDO = 0.22;
/** In radians: the sun's radius, and as much again for the hills and clouds that blur the Earth's shadow. */
const PENUMBRA = 0.01;
const DIRECTIONS = 48;
const STEPS = 16;

const table = new Float64Array(4 * TABLE.width * TABLE.height * TABLE.parts.length);

/** Calls `visit(height, distance, length)` for each step of a ray, short ones first. Returns how far off the ground is. */
function march(height, up, steps, visit, { passesGround = false } = {}) {
  const radius = RADIUS + height;
  const toSphere = (other, sign) => -radius * up + sign * Math.sqrt(other ** 2 - radius ** 2 * (1 - up * up));
  const toGround = up < 0 && !passesGround ? toSphere(RADIUS, -1) : NaN;
  const span = toGround >= 0 ? toGround : toSphere(RADIUS + AIR.top + 1, 1);
  for (let step = 0; step < steps; step++) {
    const [from, to] = [step, step + 1].map((each) => span * (each / steps) ** 2);
    const distance = (from + to) / 2;
    visit(
      Math.max(Math.sqrt(radius ** 2 + distance * (distance + 2 * radius * up)) - RADIUS, 0),
      distance,
      to - from,
    );
  }
  return toGround;
}

function airAt(height) {
  const [air, haze] = [Math.exp(-height / AIR.rayleighHeight), AIR.haze * Math.exp(-height / AIR.hazeHeight)];
  const ozone = Math.max(1 - Math.abs(height - AIR.ozoneHeight) / AIR.ozoneReach, 0);
  const scattering = AIR.rayleigh.map((each) => each * air + haze);
  return { scattering, extinction: scattering.map((each, channel) => each + AIR.ozone[channel] * ozone) };
}

function sunlight(height, sunUp) {
  const depth = [0, 0, 0];
  const horizon = -Math.sqrt(1 - (RADIUS / (RADIUS + height)) ** 2);
  const addStep = (at, _, length) =>
    airAt(at).extinction.forEach((each, channel) => (depth[channel] += each * length));
  march(height, Math.max(sunUp, horizon), 8 * STEPS, addStep, { passesGround: true });
  return depth.map((each) => Math.exp(-each) * smoothstep(-PENUMBRA, PENUMBRA, sunUp - horizon));
}

/**
 * The light that comes from one direction, as if the air scattered evenly, and the share of a uniform glow that would.
 * `up` and `toSun` are the direction's cosines with the vertical and with the sun.
 */
function gather(height, sunUp, up, toSun) {
  const [light, transfer, through] = [
    [0, 0, 0],
    [0, 0, 0],
    [1, 1, 1],
  ];
  const [direct, multiple] = [[], []];
  const sunUpAt = (at, distance) =>
    Math.min(Math.max(((RADIUS + height) * sunUp + distance * toSun) / (RADIUS + at), -1), 1);
  const toGround = march(height, up, STEPS, (at, distance, length) => {
    const { scattering, extinction } = airAt(at);
    lookUp(table, SUNLIGHT, at, sunUpAt(at, distance), direct);
    lookUp(table, MULTIPLE, at, sunUpAt(at, distance), multiple);
    for (const channel of CHANNELS) {
      const kept = Math.exp(-extinction[channel] * length);
      const share = (through[channel] * scattering[channel] * (1 - kept)) / extinction[channel];
      light[channel] += share * (direct[channel] / (4 * Math.PI) + multiple[channel]);
      transfer[channel] += share;
      through[channel] *= kept;
    }
  });
  if (toGround >= 0) {
    const there = sunUpAt(0, toGround);
    lookUp(table, SUNLIGHT, 0, there, direct);
    for (const channel of CHANNELS)
      light[channel] += (through[channel] * direct[channel] * Math.max(there, 0) * GROUND_ALBEDO) / Math.PI;
  }
  return { light, transfer };
}

/** The means of `gather` over a Fibonacci spiral of directions. `upOf` turns an even share into a direction's cosine. */
function meanOver(height, sunUp, upOf) {
  const mean = { light: [0, 0, 0], transfer: [0, 0, 0] };
  for (let i = 0; i < DIRECTIONS; i++) {
    const up = upOf((i + 0.5) / DIRECTIONS);
    const toSun =
      up * sunUp +
      Math.sqrt((1 - up * up) * (1 - sunUp * sunUp)) * Math.cos(i * Math.PI * (3 - Math.sqrt(5)));
    const one = gather(height, sunUp, up, toSun);
    for (const name of ['light', 'transfer'])
      for (const channel of CHANNELS) mean[name][channel] += one[name][channel] / DIRECTIONS;
  }
  return mean;
}

/** The second order of scattering, and all higher ones as a geometric series. */
function multipleScattering(height, sunUp) {
  const { light, transfer } = meanOver(height, sunUp, (share) => 2 * share - 1);
  return light.map((each, channel) => each / (1 - transfer[channel]));
}

/** On level ground. The square root spreads the directions by their cosines. */
const skylight = (height, sunUp) => meanOver(height, sunUp, Math.sqrt).light.map((each) => Math.PI * each);

/** A part is worked out whole before any of it is stored, since it reads only the parts before it. */
function fill(part, valueAt) {
  const { width, height } = TABLE;
  const values = Array.from({ length: width * height }, (_, at) => {
    const across = (2 * (at % width)) / (width - 1) - 1;
    return [...valueAt(AIR.top * (Math.floor(at / width) / (height - 1)) ** 2, across * Math.abs(across)), 1];
  });
  table.set(values.flat(), 4 * part * width * height);
}

/** As the bytes of 16-bit floats. */
export function airTable() {
  fill(SUNLIGHT, sunlight);
  fill(MULTIPLE, multipleScattering);
  fill(SKYLIGHT, skylight);
  const data = new Uint8Array(Uint16Array.from(table, DataUtils.toHalfFloat).buffer);
  return { data, width: TABLE.width, height: TABLE.height * TABLE.parts.length, channels: 8 };
}
