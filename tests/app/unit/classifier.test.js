import {
  BufferAttribute,
  BufferGeometry,
  Euler,
  FrontSide,
  Matrix4,
  Ray,
  TorusKnotGeometry,
  Vector3,
} from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { expect, test } from 'vitest';
import { flickerOf, formatScore, scoreOf } from '../../../src/app/truth/Score.ts';
import { PixelClassifier } from '../../../src/app/truth/reference/PixelClassifier.ts';
import { Verdict, Winner } from '../../../src/app/truth/types.ts';
import { Random } from '../../../src/common/maths.ts';

const SIDE = 20;
const QUAD = {
  key: 1,
  position: new Float32Array([-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0]),
  index: new Uint16Array([0, 1, 2, 0, 2, 3]),
};

/** Meshes seen through a lens whose half-width is `tan` of the distance. Quad k has the ids 2k + 1 and 2k + 2. */
function judgeOf(matrices, options = {}) {
  const {
    tan = 1,
    winding = 1,
    bits = 8,
    depth = 'exact',
    vertexError = 0,
    geometry = QUAD,
    side = SIDE,
    laterWins = false,
    nameOf = (k) => `quad ${k}`,
  } = options;
  const classifier = new PixelClassifier();
  const objects = matrices.map((matrix, k) => ({
    geometry: 1,
    name: nameOf(k),
    modelView: matrix.elements,
    winding,
    firstId: (k * geometry.index.length) / 3 + 1,
    vertexError: [0, 0, 0, vertexError],
    isUserContent: k === 0,
  }));
  const snapping = { bits, keepsLeft: true, keepsBottom: true, depthInside: depth, depthClipped: depth };
  const view = { width: side, height: side, tanX: tan, tanY: tan, snapping, laterWins };
  classifier.setScene([geometry], objects, view);
  return Object.assign(classifier, classifier.rasterise());
}
const at = (distance, half, x = 0, tilt = 0) =>
  new Matrix4()
    .makeRotationY(tilt)
    .multiply(new Matrix4().makeScale(half, half, 1))
    .setPosition(x, 0, -distance);
const allOf = (id) => new Uint32Array(SIDE * SIDE).fill(id);

/** `drawnAlone` is what each pixel shows when its true triangle has no rival. */
function count(classifier, ids, drawnAlone = classifier.nearest) {
  const verdicts = classifier.resolve(classifier.classify({ ids }).verdicts, drawnAlone);
  return Object.fromEntries(
    Object.entries(Verdict)
      .map(([name, value]) => [name, verdicts.filter((each) => each === value).length])
      .filter(([, n]) => n),
  );
}

test('a hidden square is wrong in exactly its own pixels, and missing if it was never drawn', () => {
  const classifier = judgeOf([at(10, 5), at(20, 40)]);
  const backdrop = judgeOf([at(20, 40)]).nearest.map((id) => id + 2);
  expect(classifier.coverage).toBe(0.25);
  expect(count(classifier, classifier.nearest)).toEqual({ right: 400 });
  expect(count(classifier, backdrop)).toEqual({ right: 300, wrongOrder: 100 });
  expect(count(classifier, backdrop, allOf(0))).toEqual({ right: 300, missing: 100 });
});

test('an edge falls where the driver snaps it', () => {
  // The edge lies 0.02 pixel past a column of centres: a grid of 1/16 takes it back onto them.
  const covered = (bits) => judgeOf([at(10, 50, -49.48)], { bits }).nearest.filter(Boolean).length;
  expect([covered(8), covered(4)]).toEqual([220, 200]);
});

test('a pixel at an edge is undecidable only if its triangle, drawn alone, does not cover it', () => {
  const classifier = judgeOf([at(10, 50, -49.497), at(20, 400, 300)]);
  const short = classifier.nearest.map((id, i) => (i % SIDE === 10 ? 4 : id));
  expect(count(classifier, short)).toEqual({ right: 380, wrongOrder: 20 });
  expect(count(classifier, short, allOf(0))).toEqual({ right: 380, undecidable: 20 });
});

test('a thin decal is decidable unless this driver’s snapping really turns it over', () => {
  // At 45° a pixel is 1 m of depth. The front layer's corners snap 0.03 pixel to the left, and so 3 cm back.
  const outcome = (gap, options) => {
    const layer = (distance, x) => at(distance, 8 * Math.SQRT2, x, Math.PI / 4);
    const classifier = judgeOf([layer(1e7, 0.03), layer(1e7 + gap - 0.03, 0)], { tan: 1e-6, ...options });
    return Object.keys(
      count(
        classifier,
        classifier.nearest.map((id) => id && ((id - 1) % 2) + 3),
      ),
    ).at(-1);
  };
  expect(outcome(0.01, { bits: 8 })).toBe('wrongOrder');
  expect(outcome(0.02, { bits: 4, depth: 'snapped' })).toBe('undecidable');
  expect(outcome(0.04, { bits: 4, depth: 'snapped' })).toBe('wrongOrder');
  expect(outcome(0.04, { bits: 4, depth: 'unknown' })).toBe('undecidable');
});

test('a millimetre is told apart at 100,000 km', () => {
  const classifier = judgeOf([at(1e8 + 0.001, 20), at(1e8, 20)], { tan: 1e-7 });
  expect(
    count(
      classifier,
      classifier.nearest.map((id) => id - 2),
    ),
  ).toEqual({ wrongOrder: 400 });
  expect(classifier.explain(5, 8, null).gap).toBeCloseTo(0.001, 6);
});

test('faces within their vertex error of each other are coplanar, whichever is drawn', () => {
  const pair = (vertexError) => judgeOf([at(10, 20), at(10 + 1e-5, 30, 1)], { vertexError });
  expect(count(pair(1e-5), pair(1e-5).nearest)).toEqual({ coplanar: 400 });
  expect(count(pair(1e-5), allOf(3))).toEqual({ coplanar: 400 });
  expect(count(pair(1e-6), allOf(3))).toEqual({ wrongOrder: 400 });
});

/** A picture's score and fights. `isVisible` stands in for the comparison of a contest's colours. */
function judged(classifier, picture, isVisible = () => true) {
  const verdicts = classifier.resolve(classifier.classify(picture).verdicts, classifier.nearest);
  const contests = classifier.findFightingPixels(picture, verdicts);
  const fights = classifier.listFights(
    picture,
    contests.map((contest) => ({ ...contest, visible: isVisible(contest) })),
  );
  return { ...scoreOf(verdicts, SIDE, SIDE), fights };
}

test.each([
  ['snapping could not', 0.1],
  ['snapping could', 0.04],
])('a gap that the switch swallows is wrong, where %s have turned it over', (_, gap) => {
  // At 45° a pixel is 1 m of depth, and a step of the grid 6 cm.
  const layers = [0, gap].map((behind) => at(1e7 + behind, 20, 0.3, Math.PI / 4));
  const classifier = judgeOf(layers, { tan: 1e-6, bits: 4, depth: 'unknown', laterWins: true });
  const ids = classifier.nearest.map((id) => id + 2);
  const picture = { ids, switchedOff: classifier.nearest };
  expect(judged(classifier, picture)).toMatchObject({
    wrong: 1,
    fights: [{ objects: ['quad 0', 'quad 1'], cause: 'tolerance', share: 1 }],
  });
  expect(classifier.explain(5, 8, picture).isWithinTolerance).toBe(true);
  // What is as bad without the switch is not laid at its door.
  const causes = judged(classifier, { ids, switchedOff: ids }).fights.map(({ cause }) => cause);
  expect(causes).toEqual(gap > 1 / 16 ? ['precision'] : []);
});

test('a small visible fight heads the list, though ten unseen ones are larger', () => {
  // Before a wall, a column of pixels for each of twelve strips. The first has only two pixels.
  const strips = Array.from({ length: 12 }, (_, k) =>
    new Matrix4().makeScale(0.5, k ? 10 : 1, 1).setPosition(k - 5.5, 0, -10),
  );
  const wall = judgeOf([at(20, 40)]).nearest.map((id) => id + 24);
  const listed = (nameOf) =>
    judged(
      judgeOf([...strips, at(20, 40)], { nameOf }),
      { ids: wall },
      ({ pixels }) => pixels.length === 2,
    ).fights.map(({ visible, pixels }) => [visible, pixels.length]);
  expect(listed()).toEqual([[true, 2], ...Array(9).fill([false, 20])]);
  // Meshes that share a name share a row, but the visible are kept apart.
  expect(listed(() => 'Wall')).toEqual([
    [true, 2],
    [false, 220],
  ]);
});

test('a pixel flickers when it passes from one coplanar face to the other', () => {
  const classifier = judgeOf([at(10, 20), at(10, 30, 1)], { vertexError: 1e-5 });
  const [earlier, later] = [at(10, 20), at(10, 30, 1)].map((matrix) => judgeOf([matrix]).nearest);
  const striped = (period) =>
    classifier.classify({ ids: earlier.map((id, i) => (i % period ? id : later[i] + 2)) });
  expect(flickerOf([striped(2), striped(2)])).toBe(0);
  expect(flickerOf([striped(2), striped(4)])).toBe(0.25);
  const unseen = striped(2);
  unseen.winners.fill(Winner.none);
  expect(flickerOf([unseen, striped(4), striped(1)])).toBe(0);
});

test('back faces are not seen, and no plane cuts off what is close', () => {
  const away = at(10, 20, 0, Math.PI);
  expect(judgeOf([away]).nearest).toEqual(allOf(0));
  expect(judgeOf([away], { winding: 0 }).nearest).not.toContain(0);
  expect(judgeOf([at(1e-4, 1)]).nearest).not.toContain(0);
});

test('float64 rays find the same triangles, with the eye among them', () => {
  const knot = new TorusKnotGeometry(1, 0.4, 24, 5);
  const geometry = { key: 1, position: knot.attributes.position.array, index: knot.index.array };
  const copy = new BufferGeometry().setAttribute('position', new BufferAttribute(geometry.position, 3));
  const tree = new MeshBVH(copy.setIndex(knot.index), { indirect: true });
  const side = 48;
  let hits = 0;
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const matrices = [0, 1, 2].map(() =>
      new Matrix4()
        .makeRotationFromEuler(new Euler(random.between(0, 6), random.between(0, 6)))
        .setPosition(random.between(-1, 1), random.between(-1, 1), random.between(-4, 0.5)),
    );
    const { nearest } = judgeOf(matrices, { geometry, side, bits: 24 });
    const byRays = nearest.map((_, i) => {
      const direction = new Vector3(
        (2 * (i % side) + 1) / side - 1,
        (2 * Math.floor(i / side) + 1) / side - 1,
        -1,
      );
      const found = matrices.flatMap((matrix, k) => {
        const hit = tree.raycastFirst(
          new Ray(new Vector3(), direction.clone()).applyMatrix4(matrix.clone().invert()),
          FrontSide,
        );
        return hit ? { distance: hit.distance, id: (k * geometry.index.length) / 3 + 1 + hit.faceIndex } : [];
      });
      return found.sort((a, b) => a.distance - b.distance)[0]?.id ?? 0;
    });
    expect(nearest, `seed ${seed}`).toEqual(byRays);
    hits += byRays.filter(Boolean).length;
  }
  expect(hits).toBeGreaterThan(30000);
});

test('shares are of all pixels, flicker ignores the undecidable, and a label names large doubts', () => {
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
  expect(flickerOf(frames.map((verdicts) => ({ verdicts, winners: new Uint8Array(5) })))).toBe(0.4);
  expect(formatScore(scoreOf(frames[1], 5, 1))).toBe('60.0% wrong, 20.0% undecidable (vertex snapping)');
  expect(formatScore({ wrong: 0, undecidable: 0.009, coplanar: 0 })).toBe('0% wrong');
});
