import fc from 'fast-check';
import { Quaternion, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { Flight } from '../../../src/app/camera/Flight.ts';
import { keyOf } from '../../../src/app/camera/keyboard.ts';
import { Landing } from '../../../src/app/camera/Landing.ts';
import { projectLandmark } from '../../../src/app/camera/landmarks.ts';
import { MAX_ALTITUDE, orientationOf } from '../../../src/app/camera/Pose.ts';
import { standNear } from '../../../src/app/camera/standNear.ts';
import { roofsBetween, stopAtWalls } from '../../../src/app/camera/stopAtWalls.ts';
import { timeAtAltitude, tourAt } from '../../../src/app/camera/tour.ts';
import { VIEWS } from '../../../src/app/camera/views.ts';
import { Zoom } from '../../../src/app/camera/Zoom.ts';
import { CITY_FRAME, CITY_HEIGHT, CityLayout, TO_CITY } from '../../../src/app/world/city/CityLayout.ts';
import { distanceToSurface, placeOf, toCartesian, upAt } from '../../../src/app/world/ellipsoid.ts';
import { loadRelief } from '../../support/relief.js';

const [WIDTH, HEIGHT] = [960, 540];
const MIDDLE = { x: WIDTH / 2, y: HEIGHT / 2 };
/** The zoom of one notch of a wheel. */
const NOTCH = Math.exp(0.3);
const city = new CityLayout();
const flight = new Flight(() => CITY_HEIGHT);
const STREET = toCartesian({ ...VIEWS.street.camera, altitude: CITY_HEIGHT }, new Vector3());

const eyeOf = (pose) => toCartesian(pose, new Vector3());
const viewerOf = ({ camera, fov }) => ({ camera: { ...camera }, fov });
/** In metres along the ground. */
const groundBetween = (a, b) => 6.371e6 * upAt(a, new Vector3()).distanceTo(upAt(b, new Vector3()));

function rayOf({ camera, fov }, { x, y }) {
  const half = Math.tan((fov * Math.PI) / 360);
  const direction = new Vector3(((2 * x - WIDTH) / HEIGHT) * half, (1 - (2 * y) / HEIGHT) * half, -1)
    .normalize()
    .applyQuaternion(orientationOf(camera, new Quaternion()));
  return { direction, range: distanceToSurface(eyeOf(camera), direction, CITY_HEIGHT) };
}

/** By casting rays down the middle of the frame, and not by the rule that Flight itself goes by. */
const showsPlanet = (viewer) =>
  Array.from({ length: 55 }, (_, i) => rayOf(viewer, { x: MIDDLE.x, y: 10 * i }).range).some(
    Number.isFinite,
  ) || viewer.camera.pitch < viewer.fov / 2 - 90;

/** A wheel over a smooth planet. */
function wheelOf(viewer, landmarkAt = () => null) {
  const zoom = new Zoom({
    flight: () => flight,
    rayThrough: (point) => rayOf(viewer, point ?? MIDDLE),
    standNear: (place, heading) => standNear(place, heading, flight, city),
    roofsBetween: () => -Infinity,
    landmarkAt,
  });
  return (factor, point = MIDDLE) => zoom.by(viewer, point, factor);
}

const between = (min, max) => fc.double({ min, max, noNaN: true });
/** `fc.double` favours tiny values, so spreads are made from whole numbers. */
const evenly = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
const viewers = fc.record({
  camera: fc.record({
    latitude: evenly(-90, 90),
    longitude: evenly(-180, 180),
    altitude: evenly(0, 8).map((power) => Math.min(CITY_HEIGHT + 10 ** power, MAX_ALTITUDE)),
    heading: evenly(-180, 180),
    pitch: evenly(-90, 90),
  }),
  fov: fc.oneof(
    evenly(4, 120),
    evenly(4, 120),
    evenly(-4, 0.6).map((power) => 10 ** power),
  ),
});
const points = fc.record({ x: evenly(0, WIDTH), y: evenly(0, HEIGHT) });
const zooms = fc.array(fc.tuple(points, evenly(0.01, 0.7).map(Math.exp)), { minLength: 1, maxLength: 30 });
const holds = (...args) => fc.assert(fc.property(...args), { seed: 28, numRuns: 300 });

describe('from any pose', () => {
  test('out never descends: each step rises in proportion, until the ceiling', () =>
    holds(viewers, zooms, (start, steps) => {
      const viewer = viewerOf(start);
      const wheel = wheelOf(viewer);
      for (const [point, factor] of steps) {
        const least = CITY_HEIGHT + flight.clearance(viewer.camera) * factor;
        wheel(factor, point);
        expect(viewer.camera.altitude).toBeGreaterThanOrEqual(Math.min(least, MAX_ALTITUDE) * (1 - 1e-9));
      }
    }));

  test('out never loses a planet that was in the middle of the frame, by wheel or by key', () =>
    holds(viewers, zooms, fc.boolean(), (start, steps, isByKey) => {
      fc.pre(rayOf(start, MIDDLE).range < Infinity && start.fov > 4);
      const viewer = viewerOf(start);
      const wheel = wheelOf(viewer);
      for (const [point, factor] of steps) {
        if (isByKey) flight.fly(viewer, 0, 0, Math.log(factor));
        else wheel(factor, point);
        expect(showsPlanet(viewer)).toBe(true);
      }
    }));

  test('in never passes the planet, nor what it zooms to', () =>
    holds(viewers, zooms, (start, steps) => {
      const viewer = viewerOf(start);
      const wheel = wheelOf(viewer);
      for (const [point, factor] of steps) {
        const before = { ...viewer.camera };
        const { direction, range } = rayOf(viewer, point);
        const target = eyeOf(before).addScaledVector(direction, range);
        wheel(1 / factor, point);
        const { camera } = viewer;
        expect(Object.values(camera).every(Number.isFinite)).toBe(true);
        expect(flight.clearance(camera)).toBeGreaterThanOrEqual(1);
        // A step is less than the way to the ground or to its target, so it cannot have gone through either.
        // A landing that is under way keeps its own goal, at most 2 km off.
        const onLanding = before.altitude < 2000 ? 2000 * (1 - 1 / factor) : 0;
        const reach = Math.max(range < Infinity ? range : 0, 2 * flight.clearance(before), onLanding) + 50;
        expect(eyeOf(camera).distanceTo(eyeOf(before))).toBeLessThan(reach);
        if (range < Infinity && before.altitude > 2000)
          expect(eyeOf(camera).distanceTo(target)).toBeLessThan(range);
      }
    }));

  test.each([
    ['wheeling out', (viewer, point) => (wheel) => wheel(NOTCH, point)],
    ['wheeling in', (viewer, point) => (wheel) => wheel(1 / NOTCH, point)],
    ['holding E', (viewer) => () => flight.fly(viewer, 0, 0, 0.25)],
  ])('the planet is found by %s, unless the ground is a glance away', (_, stepOf) =>
    holds(viewers, points, (start, point) => {
      const viewer = viewerOf(start);
      fc.pre(viewer.fov > 4);
      const [wheel, step] = [wheelOf(viewer), stepOf(viewer, point)];
      let isFound = false;
      for (let i = 0; i < 20 && !isFound; i++) {
        step(wheel);
        isFound = showsPlanet(viewer) || flight.clearance(viewer.camera) <= 200;
      }
      expect(isFound).toBe(true);
    }),
  );

  test('the way back is offered whenever the planet is out of the frame, and has it in the middle of any lens', () =>
    holds(viewers, (start) => {
      fc.pre(flight.clearance(start.camera) > 200);
      if (!showsPlanet(start)) expect(flight.isLost(start)).toBe(true);
      const turned = { ...start, camera: { ...start.camera, pitch: flight.pitchToPlanet(start.camera) } };
      expect(flight.isLost(turned)).toBe(false);
      expect(rayOf(turned, MIDDLE).range).toBeLessThan(Infinity);
    }));

  test('a step by keys is bounded, however long its frame took', () =>
    holds(viewers, between(-100, 100), between(-100, 100), between(-100, 100), (start, ...seconds) => {
      const viewer = viewerOf(start);
      flight.fly(viewer, ...seconds);
      const height = flight.clearance(start.camera);
      expect(eyeOf(viewer.camera).distanceTo(eyeOf(start.camera))).toBeLessThan(0.75 * (height + 4));
    }));
});

describe('from the street', () => {
  test.each([
    ['E', () => (viewer) => flight.fly(viewer, 0, 0, 0.1)],
    ['the wheel, on the sky', (wheel) => () => wheel(NOTCH, { x: 480, y: 20 })],
    ['the wheel, on the road', (wheel) => () => wheel(NOTCH, { x: 300, y: 520 })],
  ])('%s climbs to the top with the Earth in the frame, and the street below', (_, stepWith) => {
    const viewer = viewerOf(VIEWS.street);
    const step = stepWith(wheelOf(viewer));
    for (let i = 0; i < 200 && viewer.camera.altitude < MAX_ALTITUDE; i++) {
      step(viewer);
      expect(showsPlanet(viewer)).toBe(true);
      expect(groundBetween(viewer.camera, VIEWS.street.camera)).toBeLessThan(viewer.camera.altitude);
    }
    expect(viewer.camera).toMatchObject({ altitude: MAX_ALTITUDE, pitch: expect.closeTo(-90, 0) });
    expect(groundBetween(viewer.camera, VIEWS.street.camera)).toBeLessThan(60e3);
  });
});

test('from deep space, wheeling in near the city’s marker ends on a street, looking along it through an ordinary lens', () =>
  fc.assert(
    fc.property(evenly(-20, 20), evenly(-20, 20), evenly(-180, 180), (right, down, heading) => {
      const viewer = viewerOf({ ...VIEWS['deep-space'], camera: { ...VIEWS['deep-space'].camera, heading } });
      const sighting = () => projectLandmark({ point: STREET, radius: city.halfWidth }, viewer);
      const onPage = ({ x, y }) => ({ x: MIDDLE.x + x * HEIGHT, y: MIDDLE.y - y * HEIGHT });
      const cursor = { x: onPage(sighting()).x + right, y: onPage(sighting()).y + down };
      const wheel = wheelOf(viewer, () => (sighting()?.size * HEIGHT < 40 ? STREET : null));
      for (let i = 0; i < 70; i++) wheel(1 / NOTCH, cursor);

      const { x, y } = eyeOf(viewer.camera).applyMatrix4(TO_CITY);
      const across = Math.abs(Math.round(viewer.camera.heading)) === 90 ? y : x;
      expect(eyeOf(viewer.camera).distanceTo(STREET)).toBeLessThan(150);
      expect(Math.abs(across - 100 * Math.round(across / 100))).toBeLessThan(0.1);
      expect(Math.abs(Math.sin((viewer.camera.heading * Math.PI) / 90))).toBeLessThan(0.001);
      expect([viewer.fov, viewer.camera.pitch, flight.clearance(viewer.camera)]).toEqual([
        60,
        0,
        expect.closeTo(1.7),
      ]);
    }),
    { seed: 28, numRuns: 30 },
  ));

test.each(['telescope', 'far-telescope'])(
  'the wheel keeps %s on its subject, through its own lens',
  (name) => {
    const viewer = viewerOf(VIEWS[name]);
    const { direction, range } = rayOf(viewer, MIDDLE);
    const point = eyeOf(viewer.camera).addScaledVector(direction, range);
    const wheel = wheelOf(viewer);
    for (const factor of [NOTCH, 1 / NOTCH, 1 / NOTCH, NOTCH]) {
      wheel(factor);
      const { x, y } = projectLandmark({ point, radius: 1 }, viewer);
      expect(Math.hypot(x, y)).toBeLessThan(0.01);
      expect(viewer.fov).toEqual(VIEWS[name].fov);
    }
  },
);

describe('flights end well', () => {
  const ordinary = viewers.filter(({ fov }) => fov >= 4);

  test('scrolling in on open ground ends on it, looking level, from any angle', () =>
    holds(viewers, points, (start, point) => {
      fc.pre(rayOf(start, point).range < Infinity && flight.clearance(start.camera) > 200 && start.fov >= 4);
      // From much more nearly along the ground, a zoom comes down to eye level before it nears its target.
      fc.pre(rayOf(start, point).range < 30 * flight.clearance(start.camera));
      const viewer = viewerOf(start);
      const wheel = wheelOf(viewer);
      for (let i = 0; i < 90; i++) wheel(1 / NOTCH, point);
      expect(viewer.camera.pitch).toBe(0);
      expect(flight.clearance(viewer.camera)).toBeLessThan(2);
    }));

  test('holding W while looking down ends level', () =>
    holds(ordinary, (start) => {
      const viewer = viewerOf({
        ...start,
        camera: { ...start.camera, pitch: -Math.max(Math.abs(start.camera.pitch), 30) },
      });
      for (let i = 0; i < 1500; i++) flight.fly(viewer, 0.1, 0, 0);
      expect(viewer.camera.pitch).toBeGreaterThan(-3);
    }));

  test('scrolling out ends with the globe filling the frame', () =>
    holds(ordinary, points, (start, point) => {
      fc.pre(start.fov > 8.4);
      const viewer = viewerOf(start);
      const wheel = wheelOf(viewer);
      for (let i = 0; i < 100; i++) wheel(NOTCH, point);
      expect(viewer.fov).toBeCloseTo(VIEWS['deep-space'].fov, 1);
      expect(rayOf(viewer, MIDDLE).range).toBeLessThan(Infinity);
    }));

  test('a landing from anywhere among the towers meets no wall, and ends in a street', () => {
    const relief = loadRelief();
    const ground = new Flight((place) => relief.surfaceHeightAt(upAt(place, new Vector3())));
    const at = (x, y, z) => ({
      ...placeOf(new Vector3(x, y, z).applyMatrix4(CITY_FRAME)),
      heading: 0,
      pitch: -10,
    });
    const places = fc.tuple(evenly(-200, 900), evenly(300, 1400));
    fc.assert(
      fc.property(places, evenly(10, 500), places, (from, height, to) => {
        const start = at(...from, height);
        // A start may lie inside a building, or under its roof's clearance.
        fc.pre(roofsBetween(relief, start, start) < start.altitude);
        const goal = standNear(at(...to, 0), 0, ground, city);
        const viewer = { camera: start, fov: 50 };
        const landing = new Landing(viewer, goal, roofsBetween(relief, start, goal));
        while (!landing.isDown) {
          const before = { ...viewer.camera };
          landing.advance(viewer, ground, 0.97);
          const stopped = { ...viewer.camera };
          stopAtWalls(relief, before, stopped);
          expect(eyeOf(stopped).distanceTo(eyeOf(viewer.camera))).toBeLessThan(1e-6);
        }
        expect(eyeOf(viewer.camera).distanceTo(eyeOf(goal))).toBeLessThan(0.01);
      }),
      { seed: 41, numRuns: 25 },
    );
  });
});

test('the tour is at each altitude at the time that the rail asks for', () =>
  holds(evenly(0.8, 8), (power) => {
    expect(Math.log10(tourAt(timeAtAltitude(10 ** power), false).camera.altitude)).toBeCloseTo(power, 6);
  }));

describe('keys', () => {
  const CODES = [...'QWERTYUIOPASDFGHJKL;ZXCVBNM,./'].map(
    (key) => ({ ';': 'Semicolon', ',': 'Comma', '.': 'Period', '/': 'Slash' })[key] ?? `Key${key}`,
  );
  const LAYOUTS = {
    QWERTY: 'qwertyuiopasdfghjkl;zxcvbnm,./',
    QWERTZ: 'qwertzuiopasdfghjklöyxcvbnm,.-',
    AZERTY: 'azertyuiopqsdfghjklmwxcvbn,;:!',
    Dvorak: "',.pyfgcrlaoeuidhtns;qjkxbmwvz",
    Colemak: 'qwfpgjluy;arstdhneiozxcvbkm,./',
    Russian: 'йцукенгшщзфывапролджячсмитьбю.',
    Greek: ';ςερτυθιοπασδφγηξκλ΄ζχψωβνμ,./',
  };
  const namesOn = (layout) => [...LAYOUTS[layout]].map((key, i) => keyOf({ key, code: CODES[i] }));

  test.each(Object.keys(LAYOUTS))('on %s, every letter can be pressed', (layout) =>
    expect(namesOn(layout)).toEqual(expect.arrayContaining([...'abcdefghijklmnopqrstuvwxyz'])),
  );

  test('W A S D keep their places on AZERTY and Russian, and digits need no Shift', () => {
    for (const layout of ['AZERTY', 'Russian'])
      expect([1, 10, 11, 12].map((i) => namesOn(layout)[i]).join('')).toBe('wasd');
    expect([keyOf({ key: 'é', code: 'Digit2' }), keyOf({ key: '?', code: 'KeyM' })]).toEqual(['2', '?']);
  });
});
