import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { candidatesFor } from '../../../src/doctor/node/cures/candidates.ts';
import { changesOf, prescribe } from '../../../src/doctor/node/cures/prescribe.ts';

/** A gap of 5 cm where the buffer steps by 10. */
const FIGHT = {
  view: 0,
  members: [0, 1],
  cause: 'precision',
  gap: 0.05,
  step: 0.1,
  distance: 400,
  share: 0.1,
  lift: [0, 1, 0],
};
const VIEW = {
  canvas: 0,
  camera: 0,
  near: 0.1,
  far: 1e4,
  nearest: 100,
  farthest: 900,
  isPerspective: true,
  canMovePlanes: true,
  takesLogarithm: true,
  format: 'd24',
  depth: 'standard',
  library: 'possible',
};
const objectOf = (name, material) => ({
  name,
  material,
  path: [2, material],
  offset: [0, 0],
  details: { source: null, callers: [] },
});

const pageWith = (fights = [{}], views = [{}], objects = ['rug', 'floor', 'slab'].map(objectOf)) => ({
  canvases: ['canvas 1, 9×9'],
  views: views.map((view) => ({ ...VIEW, ...view })),
  fights: fights.map((fight) => ({ ...FIGHT, ...fight })),
  share: 0.1 * fights.length,
  vantages: [],
  objects,
});
/** As with `--camera`. */
const withCloseUp = (page) => ({ ...page, views: page.views.map((view) => ({ ...view, hasCloseUp: true })) });
const candidates = (page) => candidatesFor(page.fights[0].cause, page, []);
const wordFor = (change) => (change.kind === 'planes' ? change.near : (change.strategy ?? change.kind));
const kinds = (page) => [...new Set(candidates(page).map((cures) => changesOf(cures).map(wordFor).join()))];
const codeOf = (cures) => cures.flatMap(({ code }) => code).join('\n');

test.each([
  ['a gap', {}, {}, ['logarithm', 'offset', 'reversed-float', 'fitted']],
  [
    'a gap, beside a shader that has no logarithm',
    {},
    { takesLogarithm: false },
    ['offset', 'reversed-float', 'fitted'],
  ],
  ['a gap under coarse steps', { step: 5 }, {}, ['logarithm', 'reversed-float', 'fitted', 'offset']],
  ['a gap in 16 bits', {}, { format: 'd16', library: 'too old' }, ['bits', 'bits,logarithm', 'bits,offset']],
  [
    'a gap, seen orthographically',
    {},
    { isPerspective: false, near: -1e6, far: 1e6 },
    ['offset', 'reversed-float', 'fitted'],
  ],
  [
    'jitter, in a three.js that the library refuses',
    { cause: 'jitter', jitter: { where: 'vertices' } },
    { library: 'too old' },
    ['offset'],
  ],
  ['one plane', { cause: 'coplanar' }, {}, ['offset', 'lift', 'reversed-float', 'fitted']],
  [
    'one plane, under a logarithm',
    { cause: 'coplanar' },
    { depth: 'logarithmic', library: 'in use' },
    ['lift'],
  ],
  ['a duplicate', { cause: 'coplanar', isDuplicate: true }, { library: 'too old' }, ['hide']],
  ['jitter', { cause: 'jitter', jitter: { where: 'vertices' } }, {}, ['recentre', 'recentre,offset']],
])('for %s, the plainest cure comes first', (_, fight, view, expected) =>
  expect(kinds(pageWith([fight], [view]))).toEqual(expected),
);

test('where many pairs lack precision, a cure for all pairs goes before offsets for those seen', () => {
  const firstFor = (pairs) => kinds(pageWith(Array(pairs).fill({}), [{ takesLogarithm: false }]))[0];
  expect(firstFor(3)).toBe('offset');
  expect(firstFor(4)).toBe('reversed-float');
});

test('other planes lead only with a close-up, and keep what lies beyond far', () => {
  expect(kinds(withCloseUp(pageWith())).slice(0, 3)).toEqual(['10', '50', 'logarithm']);
  expect(codeOf(candidates(withCloseUp(pageWith([{}], [{ farthest: 5e4 }])))[0])).toContain(
    'camera.far = 500000;',
  );
});

test('no cure has both a logarithm and an offset, which it would cancel', () => {
  const page = pageWith([{}, { cause: 'coplanar', members: [1, 2] }]);
  const wholes = candidatesFor('precision', page, []).flatMap((chosen) =>
    candidatesFor('coplanar', page, chosen),
  );
  const words = wholes.map((cures) => changesOf(cures).map(wordFor));
  expect(words).toContainEqual(['logarithm', 'lift']);
  expect(words.filter((each) => each.includes('logarithm') && each.includes('offset'))).toEqual([]);
});

test('a near that is offered clips nothing in any view of its camera, and gives the gap four steps', () => {
  const powerOfTen = (min, max) => fc.double({ min, max, noNaN: true }).map((power) => 10 ** power);
  let offered = 0;
  fc.assert(
    fc.property(powerOfTen(-3, 0), powerOfTen(-1, 4), powerOfTen(-2, 1), (near, nearest, step) => {
      const page = pageWith(
        [{ step }],
        [
          { near, nearest: 2e4 },
          { near, nearest },
        ],
      );
      for (const change of candidates(withCloseUp(page))
        .flatMap(changesOf)
        .filter(({ kind }) => kind === 'planes')) {
        offered++;
        expect(change.near).toBeGreaterThan(near);
        expect(change.near).toBeLessThan(nearest);
        expect((FIGHT.gap / step) * (change.near / near)).toBeGreaterThanOrEqual(4);
      }
    }),
    { seed: 1 },
  );
  expect(offered).toBeGreaterThan(20);
});

test('a stack gets one more layer of offset at each level, and a line has its face pushed back', () => {
  const factorsFor = (page) =>
    changesOf(candidates(page)[0])
      .map(({ object, factor }) => [object, factor])
      .sort();
  const stack = pageWith(
    [
      [0, 1],
      [1, 2],
    ].map((members) => ({ cause: 'coplanar', members })),
  );
  expect(factorsFor(stack)).toEqual([
    [0, -0.5],
    [1, -0.25],
  ]);
  expect(
    factorsFor(
      pageWith(
        [{ cause: 'coplanar' }],
        [{}],
        [{ ...objectOf('edges', 0), isLine: true }, objectOf('box', 1)],
      ),
    ),
  ).toEqual([[1, 1]]);
});

test('the library puts a floor before its rug', () => {
  expect(codeOf(candidates(pageWith([{ cause: 'coplanar', isBuried: true }]))[3])).toContain(
    "scene.getObjectByName('floor').renderOrder -= 1;",
  );
});

test('what the page says stays out of the code, unless it is plain', () => {
  const odd = { ...objectOf("x'); alert('", 0), details: { source: 'a.js:1\nalert(1)//:2', callers: [] } };
  const page = {
    ...pageWith([{}], [{}], [odd, objectOf('floor', 1)]),
    canvases: ['canvas #\nalert(1), 9×9', ''],
  };
  const code = codeOf(candidates(page).flat());
  expect(code).toContain('scene.children[2].children[0].material');
  expect(code).not.toContain('alert');
});

describe('a prescription', () => {
  /** `outcomes` gives, by a cure's last change, the share of the fight that it leaves and the share that it harms. */
  const prescribeWith = (outcomes) =>
    prescribe(withCloseUp(pageWith()), async (changes) => {
      const [left, harm] = outcomes[wordFor(changes.at(-1))] ?? [0.1, 0];
      return {
        shares: [left],
        left: { jitter: 0, precision: left, coplanar: 0 },
        harmedPixels: 1e4 * harm,
        changedElsewhere: harm,
      };
    });
  const nameOf = (attempt) => attempt && wordFor(changesOf(attempt.cures).at(-1));

  test.each([
    ['passes over a cure that does harm', { 10: [0, 0.01], offset: [0, 0] }, 'offset', [10], 0],
    ['takes a harmless part before a harmful whole', { 10: [0, 0.01], offset: [0.02, 0] }, 'offset', [10], 1],
    ['shows the least harm if all do some', { 10: [0, 0.02], fitted: [0, 0.01] }, 'fitted', [10], 0],
    ['is no cure that spoils more than it mends', { 10: [0, 0.2] }, null, [10], 1],
  ])('%s', async (_, outcomes, name, passed, advised) => {
    const { chosen, passedOver, advice } = await prescribeWith(outcomes);
    expect([nameOf(chosen), passedOver.map(nameOf), advice.length]).toEqual([name, passed, advised]);
  });
});
