import fc from 'fast-check';
import { Quaternion, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { Flight, HEIGHT_SLACK } from '../../../src/app/camera/Flight.ts';
import { orientationOf } from '../../../src/app/camera/Pose.ts';
import { framing } from '../../../src/app/camera/modelFraming.ts';
import { TOUR_SECONDS, tourAt } from '../../../src/app/camera/tour.ts';
import { VIEWS } from '../../../src/app/camera/views.ts';
import { toCartesian, toGeodetic } from '../../../src/app/world/ellipsoid.ts';

const flight = new Flight(() => 100);
const eyeOf = (pose) => toCartesian(pose, new Vector3());
const turnOf = (pose) => orientationOf(pose, new Quaternion());
const forwardOf = (pose) => new Vector3(0, 0, -1).applyQuaternion(turnOf(pose));
const between = (min, max) => fc.double({ min, max, noNaN: true });
const poses = fc.record({
  latitude: between(-90, 90),
  longitude: between(-180, 180),
  altitude: between(101, 1e8),
  heading: between(-180, 180),
  pitch: between(-90, 90),
});

test('the ellipsoid is WGS84', () => {
  expect(eyeOf({ latitude: 0, longitude: 0, altitude: 0 }).x).toBe(6378137);
  expect(eyeOf({ latitude: 90, longitude: 0, altitude: 0 }).z).toBeCloseTo(6356752.3142, 3);
  expect(eyeOf({ latitude: 45, longitude: 0, altitude: 0 }).x).toBeCloseTo(4517590.8788, 3);
});

test('geodetic coordinates survive a round trip to a tenth of a micrometre', () => {
  fc.assert(
    fc.property(poses, (pose) => eyeOf(toGeodetic(eyeOf(pose), {})).distanceTo(eyeOf(pose)) < 1e-7),
    { seed: 84, numRuns: 1000 },
  );
});

test.each([
  ['the north pole', { latitude: 89.99, longitude: 20, heading: 0 }, (pose) => pose.longitude < -150],
  [
    'the south pole, just beside it',
    { latitude: -89.99, longitude: 20, heading: 179 },
    (pose) => pose.longitude < -150 || pose.longitude > 170,
  ],
  ['the date line', { latitude: 10, longitude: 179.99, heading: 90 }, (pose) => pose.longitude < -179],
])('flying over %s is smooth', (_, start, hasCrossed) => {
  const pose = { altitude: 1100, pitch: 0, ...start };
  for (let i = 0; i < 200; i++) {
    const before = { ...pose };
    flight.fly({ camera: pose, fov: 50 }, 0.02, 0, 0);
    expect(eyeOf(pose).distanceTo(eyeOf(before))).toBeCloseTo(0.022 * (1000 + HEIGHT_SLACK), 2);
    expect(turnOf(pose).angleTo(turnOf(before))).toBeLessThan(1e-5);
  }
  expect(hasCrossed(pose)).toBe(true);
});

test('speed is in proportion to height above the ground', () => {
  const moved = (altitude) => {
    const pose = { latitude: 0, longitude: 0, altitude, heading: 0, pitch: 0 };
    flight.fly({ camera: pose, fov: 50 }, 0, 0, 0.01);
    return pose.altitude - altitude;
  };
  expect(moved(100 + 1e6 - HEIGHT_SLACK) / moved(100 + 1e3 - HEIGHT_SLACK)).toBeCloseTo(1000, 3);
});

test('no move leaves the allowed heights or makes a NaN', () => {
  const moves = {
    fly: (pose, a, b) => flight.fly({ camera: pose, fov: 50 }, a, b, a * b),
    pan: (pose, a, b) => flight.pan(pose, a * 1e7, b * 1e7),
    orbit: (pose, a, b) => flight.orbit(pose, pose.altitude, 90 * a, 90 * b),
    glide: (pose, a) => flight.glide({ camera: pose, fov: 50 }, Math.exp(-Math.abs(a))),
    zoomOut: (pose, a, b) =>
      flight.zoomOut({ camera: pose, fov: 50 }, Math.abs(b) * pose.altitude, Math.exp(Math.abs(a))),
  };
  fc.assert(
    fc.property(
      poses,
      fc.constantFrom(...Object.values(moves)),
      between(-2, 2),
      between(-2, 2),
      (start, move, a, b) => {
        const pose = { ...start };
        move(pose, a, b);
        return (
          Object.values(pose).every(Number.isFinite) &&
          pose.altitude >= 101 &&
          pose.altitude <= 1e8 &&
          Math.abs(pose.pitch) <= 90
        );
      },
    ),
    { seed: 1, numRuns: 3000 },
  );
});

test('zooming straight down keeps the heading', () => {
  const pose = { latitude: 20, longitude: 30, altitude: 1e7, heading: 40, pitch: -90 };
  flight.zoomIn({ camera: pose, fov: 60 }, eyeOf({ ...pose, altitude: -1 }), forwardOf(pose), 0.5);
  expect(pose.altitude).toBeCloseTo(5e6, 3);
  expect(pose.heading).toBeCloseTo(40, 6);
});

test('the telescopes are 205 km and 100,000 km from one target', () => {
  const target = eyeOf(VIEWS.telescope.camera).addScaledVector(forwardOf(VIEWS.telescope.camera), 205e3);
  const far = VIEWS['far-telescope'].camera;
  expect(toGeodetic(target, {}).altitude).toBeCloseTo(4.5, 1);
  expect(far.altitude).toBe(1e8);
  expect(target.sub(eyeOf(far)).cross(forwardOf(far)).length()).toBeLessThan(0.001);
});

test('a model fills the frame from any distance, whichever side limits it', () => {
  // A rod 10 m long that lies across the view when it is not turned.
  const angularExtent = (toView) => {
    const { x, y, z } = new Vector3(5, 0, 0).applyMatrix4(toView);
    return { x: Math.abs(x / z), y: Math.abs(y / z) };
  };
  for (const distance of [30, 1e4, 1e8]) {
    const { fov } = framing({ radiusIn: () => 5, angularExtent }, null, distance, [0, 30], 2);
    expect(5 / (2 * Math.tan((fov * Math.PI) / 360) * (distance + 5))).toBeCloseTo(0.9, 2);
  }
  expect(() => framing({ radiusIn: () => 1e7, angularExtent }, null, 1e8, [0, 30], 2)).toThrow(
    /smaller unit or distance/,
  );
});

test('the tour goes from the street to deep space and back without a jump', () => {
  const frames = Array.from({ length: 4001 }, (_, i) => tourAt((i * TOUR_SECONDS) / 4000, false));
  expect([frames[0].view, frames.at(-1).view]).toEqual(['street', 'street']);
  expect(Math.max(...frames.map(({ camera }) => camera.altitude))).toBeCloseTo(1e8, 0);
  frames
    .slice(1)
    .forEach(({ camera }, i) =>
      expect(eyeOf(camera).distanceTo(eyeOf(frames[i].camera))).toBeLessThan(0.1 * camera.altitude),
    );
});
