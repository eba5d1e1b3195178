import fc from 'fast-check';
import { Matrix4, OrthographicCamera, PerspectiveCamera, Vector4 } from 'three';
import { expect, test } from 'vitest';
import { Projection } from '../../../src/library/Projection.ts';

function read(camera, host = {}) {
  const projection = new Projection();
  projection.read(camera, { isReversed: false, isLogarithmic: false, range: [0, 1], ...host });
  return projection;
}

const between = (min, max) => fc.double({ min, max, noNaN: true });
const powerOfTen = (min, max) => between(min, max).map((power) => 10 ** power);
const SEEDED = { seed: 1 };

test('its terms give the clip z that the matrix does, however the frustum is offset, tilted or moved', () => {
  const shift = between(-0.3, 0.3);
  fc.assert(
    fc.property(
      powerOfTen(-2, 2),
      powerOfTen(1, 6),
      shift,
      shift,
      shift,
      (near, ratio, offset, tilt, turn) => {
        const camera = new PerspectiveCamera(50, 1.5, near, near * ratio);
        const e = camera.projectionMatrix.elements;
        e[8] = offset;
        e[2] = tilt;
        camera.projectionMatrix.multiply(new Matrix4().makeRotationY(turn));
        const { tiltX, tiltY, slope, offset: constant } = read(camera);
        const { x, y, z, w } = new Vector4(near, 2 * near, -7 * near, 1).applyMatrix4(
          camera.projectionMatrix,
        );
        expect((w + tiltX * x + tiltY * y + slope * w + constant) / w).toBeCloseTo(z / w, 10);
      },
    ),
    SEEDED,
  );
});

test('an ordinary camera’s planes come back exactly, even where its matrix has lost far', () => {
  fc.assert(
    fc.property(powerOfTen(-4, 3), powerOfTen(1, 20), (near, ratio) => {
      const far = near * ratio;
      const expected = { kind: 'perspective', near, far, isAxial: true, isOblique: false, isOrdinary: true };
      expect(read(new PerspectiveCamera(50, 1, near, far))).toMatchObject(expected);
    }),
    SEEDED,
  );
});

test('the matrix counts, and not fields that were changed after it was made', () => {
  const { near, far } = read(Object.assign(new PerspectiveCamera(50, 1, 2, 300), { near: 9, far: 10 }));
  expect([near, far]).toEqual([expect.closeTo(2, 9), expect.closeTo(300, 6)]);
});

test('a reversed matrix is described by the ordinary one with its planes', () => {
  const camera = new PerspectiveCamera(50, 1, 2, 300);
  const ordinary = read(camera);
  camera._reversedDepth = true;
  camera.updateProjectionMatrix();
  const reversed = read(camera, { isReversed: true });
  expect(reversed).toMatchObject({
    near: 2,
    far: 300,
    slope: ordinary.slope,
    sky: 0,
    windowEnd: 0,
    windowSpan: -1,
  });
  expect(reversed.matches(ordinary)).toBe(false);
});

test('an orthographic camera may have its near plane behind it', () => {
  const { kind, near, far, height } = read(new OrthographicCamera(-4, 4, 3, -3, -10, 50));
  expect([kind, near, far, height]).toEqual([
    'orthographic',
    ...[-10, 50, 6].map((each) => expect.closeTo(each, 9)),
  ]);
});

test('swapped planes are backward, and a folded-in turn is not axial', () => {
  expect(read(new PerspectiveCamera(50, 1, 100, 1)).kind).toBe('backward');
  const camera = new PerspectiveCamera(50, 1, 1, 100);
  camera.projectionMatrix.multiply(new Matrix4().makeRotationX(0.5));
  expect(read(camera)).toMatchObject({ kind: 'perspective', isAxial: false, isOblique: false });
});

test('a depth range changes stock depth, unless that is a logarithm', () => {
  const camera = new PerspectiveCamera(50, 1, 1, 255);
  const ranged = read(camera, { range: [0.25, 0.75] });
  expect(ranged).toMatchObject({ windowEnd: 0.75, windowSpan: 0.5, isOrdinary: false });
  expect(ranged.isChangedBy([0.25, 0.75])).toBe(false);
  expect(ranged.isChangedBy([0, 0.75])).toBe(true);
  const logarithmic = read(camera, { range: [0.25, 0.75], isLogarithmic: true });
  expect(logarithmic).toMatchObject({ log2Top: 8, windowEnd: 1, windowSpan: 1 });
  expect(logarithmic.isChangedBy([0, 0.1])).toBe(false);
});
