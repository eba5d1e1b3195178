import { Matrix4 } from 'three';
import { expect, test } from 'vitest';
import { flickerOf, scoreOf } from '../../src/compare/Score.ts';
import { Judge } from '../../src/compare/truth/Judge.ts';
import { Verdict } from '../../src/compare/truth/types.ts';

const SIDE = 20;
const quad = {
  key: 1,
  position: new Float32Array([-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0]),
  index: new Uint16Array([0, 1, 2, 0, 2, 3]),
};

/** Quads seen through a lens whose half-width is `tan` of the distance. Quad k has the ids 2k + 1 and 2k + 2. */
function judgeOf(matrices, { tan = 1, side = 0 } = {}) {
  const judge = new Judge();
  const objects = matrices.map((matrix, k) => ({
    geometry: 1,
    modelView: matrix.elements,
    side,
    firstId: 2 * k + 1,
  }));
  judge.setScene([quad], objects, { width: SIDE, height: SIDE, tanX: tan, tanY: tan, near: 0.1, far: 2e8 });
  judge.cast(1, 0, SIDE);
  return judge;
}
const at = (distance, half, x = 0, tilt = 0) =>
  new Matrix4()
    .makeRotationY(tilt)
    .multiply(new Matrix4().makeScale(half, half, 1))
    .setPosition(x, 0, -distance);
const allOf = (id) => new Uint32Array(SIDE * SIDE).fill(id);
function count(judge, ids) {
  const verdicts = judge.judge(ids, 1);
  return Object.fromEntries(
    Object.entries(Verdict)
      .map(([name, value]) => [name, verdicts.filter((each) => each === value).length])
      .filter(([, n]) => n),
  );
}

test('a hidden square is wrong in exactly its own pixels', () => {
  const judge = judgeOf([at(10, 5), at(20, 40)]);
  expect(count(judge, judge.nearestIds().slice())).toEqual({ right: 400 });
  expect(count(judge, allOf(3))).toEqual({ right: 300, wrongOrder: 100 });
  expect(count(judge, allOf(0))).toEqual({ missing: 400 });
});

test('an edge within 1/8 pixel of a centre is undecidable, and one further off is not', () => {
  expect(count(judgeOf([at(10, 50, -49.45), at(20, 40)]), allOf(3))).toEqual({
    right: 180,
    wrongOrder: 200,
    undecidable: 20,
  });
  expect(count(judgeOf([at(10, 50, -49.3), at(20, 40)]), allOf(3))).toEqual({ right: 180, wrongOrder: 220 });
});

test('a gap smaller than the depth change over 1/8 pixel is undecidable', () => {
  // At 45° a pixel is 1 m of depth.
  const layers = (gap) =>
    judgeOf([at(1e4, 100, 0, Math.PI / 4), at(1e4 + gap, 100, 0, Math.PI / 4)], { tan: 1e-3 });
  expect(count(layers(0.11), allOf(3))).toEqual({ undecidable: 400 });
  expect(count(layers(0.14), allOf(3))).toEqual({ wrongOrder: 400 });
});

test('a millimetre is told apart at 100,000 km', () => {
  const judge = judgeOf([at(1e8 + 0.001, 20), at(1e8, 20)], { tan: 1e-7 });
  expect(count(judge, allOf(1))).toEqual({ wrongOrder: 400 });
  expect(judge.explain(5, 8, 2).gap).toBeCloseTo(0.001, 6);
});

test('coplanar faces are reported as such, not as wrong', () => {
  const judge = judgeOf([at(10, 20), at(10, 30)]);
  const loser = judge.nearestIds().map((id) => (id > 2 ? id - 2 : id + 2));
  expect(count(judge, loser)).toEqual({ coplanar: 400 });
});

test('back faces, and what lies before the near plane, are not hit', () => {
  const away = at(10, 20, 0, Math.PI);
  expect(judgeOf([away, at(0.05, 1)]).nearestIds()).toEqual(allOf(0));
  expect(judgeOf([away], { side: 2 }).nearestIds()).not.toContain(0);
});

test('shares are of all pixels, and flicker ignores the undecidable', () => {
  const { right, wrongOrder, missing, undecidable, coplanar } = Verdict;
  const frames = [
    [right, right, wrongOrder, missing, coplanar],
    [wrongOrder, undecidable, wrongOrder, right, missing],
  ].map((each) => Uint8Array.from(each));
  expect(scoreOf(frames[0], 5, 1)).toMatchObject({
    wrong: 0.4,
    missing: 0.2,
    undecidable: 0.2,
    coplanar: 0.2,
  });
  expect(flickerOf(frames)).toBe(0.4);
});
