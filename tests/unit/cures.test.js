import fc from 'fast-check';
import { expect, test } from 'vitest';
import { offersFor } from '../../src/cli/doctor/cures.ts';

/** A gap of 5 cm where the buffer steps by 10. */
const FIGHT = { objects: ['a', 'b'], cause: 'precision', gap: 0.05, step: 0.1, distance: 400, toLower: null };
const PAGE = {
  near: 0.1,
  far: 1e4,
  nearest: 100,
  farthest: 900,
  isPerspective: true,
  hasPlanes: true,
  library: 'possible',
};

function offers(fight = {}, page = {}) {
  const whole = { ...FIGHT, ...fight };
  return offersFor(whole, { ...PAGE, fights: [whole], ...page });
}
const changes = (fight, page) => offers(fight, page).map(({ change }) => change);
const library = (strategy, coplanar = false) => ({ kind: 'library', strategy, coplanar });
const planes = (near, far = PAGE.far) => ({ kind: 'planes', near, far });

test('the plainest cure comes first: an ample near, the largest near, reversed float, fitted', () => {
  expect(changes()).toEqual([planes(10), planes(50), library('reversed-float'), library('fitted')]);
});

test.each([
  ['something is close to the eye', { nearest: 0.5 }],
  ['the planes cannot be moved', { hasPlanes: false }],
])('near is left alone if %s', (_, page) => {
  expect(changes({}, page)).toEqual([library('reversed-float'), library('fitted')]);
});

test('a near that is offered clips nothing in view, and gives the gap four steps', () => {
  const powerOfTen = (min, max) => fc.double({ min, max, noNaN: true }).map((power) => 10 ** power);
  let offered = 0;
  fc.assert(
    fc.property(powerOfTen(-3, 0), powerOfTen(-1, 4), powerOfTen(-2, 1), (near, nearest, step) => {
      for (const change of changes({ step }, { near, nearest }).filter(({ kind }) => kind === 'planes')) {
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

test('an orthographic view gets closer planes, and not reversed float', () => {
  const page = { isPerspective: false, near: -1e6, far: 1e6 };
  expect(changes({}, page)).toEqual([planes(-301, 1301), library('fitted')]);
});

test('faces in one plane are ordered, with the floor put before its rug', () => {
  const toLower = { name: 'floor', path: [2, 0] };
  expect(changes({ cause: 'coplanar' })).toEqual([library('reversed-float', true), library('fitted', true)]);
  expect(offers({ cause: 'coplanar', toLower })[0].code).toContain(
    "scene.getObjectByName('floor').renderOrder -= 1;",
  );
});

test('a name that is not plain stays out of the code', () => {
  const [{ code }] = offers({ cause: 'coplanar', toLower: { name: "x'); alert('", path: [2, 0] } });
  expect(code).toContain('scene.children[2].children[0].renderOrder -= 1;');
  expect(code).not.toContain('alert');
});

test('no depth buffer is offered for jitter', () => {
  const kindsFor = (where) => changes({ cause: 'jitter', jitter: { where } }).map((change) => change?.kind);
  expect(['vertices', 'world space'].map(kindsFor)).toEqual([['recentre', undefined], ['origin']]);
});

test('the library is not offered to a page that cannot take it, or has it', () => {
  expect(changes({ cause: 'coplanar' }, { library: 'too old' })).toEqual([{ kind: 'offset' }]);
  expect(offers({}, { library: 'too old' }).at(-1).code).toContain('logarithmicDepthBuffer');
  expect(offers({}, { library: 'in use' }).map(({ code, change }) => [code, change])).toEqual([
    ["depth.setStrategy('fitted');", undefined],
  ]);
});
