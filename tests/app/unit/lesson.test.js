import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { distanceToDecks, modelOf, startOf } from '../../../src/app/page/lesson/facts.ts';
import { LessonPlayer } from '../../../src/app/page/lesson/LessonPlayer.ts';
import { MOTIONS } from '../../../src/app/state/lessonMotions.ts';
import { STEPS } from '../../../src/app/page/lesson/steps.ts';
import { Store } from '../../../src/app/page/Store.ts';
import { rangeAt } from '../../../src/app/state/state.ts';

/** The right side of a step's formula, as a function. */
function formulaOf(step) {
  const code = STEPS[step - 1].formula
    .split(/[=≈]/)[1]
    .replace(/[⁰¹²³⁴-⁹]+/g, (power) => `**${power.normalize('NFKC')}`)
    .replaceAll('×', '*')
    .replaceAll('log', 'Math.log');
  return new Function('{ z, near, far, height }', `return ${code}`);
}

test('no distance or bit count is typed into a step', () => {
  const source = readFileSync(new URL('../../../src/app/page/lesson/steps.ts', import.meta.url), 'utf8');
  expect(source.match(/\d[\d,.]*[ -]([µmck]?m|bits?|million)\b|\d,\d{3}/g)).toBeNull();
});

test('every figure could be worked out', () => {
  expect(JSON.stringify(STEPS)).not.toMatch(/NaN|undefined|Infinity|–|∞/);
});

test.each([
  [2, 0, 'step'],
  [5, 1, 'encode'],
  [6, 1, 'encode'],
  [8, 1, 'encode'],
])('the formula of step %i gives what the model of pane %i does', (step, pane, method) => {
  const { near, far } = startOf(step);
  for (const z of [1, 100, 1e4])
    expect(formulaOf(step)({ z, near, far }) / modelOf(step, pane)[method](z)).toBeCloseTo(1, 1);
});

test('the formula of step 4 is that of near=auto', () => {
  expect(formulaOf(4)({ height: 30 })).toBe(rangeAt(startOf(4), 30).near);
});

test('step 5’s bound on the step holds, and one more million would not', () => {
  const millions = Number(/one part in (\d+) million/.exec(STEPS[4].text)[1]);
  const model = modelOf(5, 1);
  const parts = Array.from({ length: 2000 }, (_, i) => 1.009 ** i).map((z) => z / model.step(z));
  expect(Math.floor(Math.min(...parts) / 1e6)).toBe(millions);
});

test('step 10 gives the spacing of float32 at the decks', () => {
  const bits = new Uint32Array(Float32Array.of(distanceToDecks(10)).buffer);
  const [at, next] = new Float32Array(Uint32Array.of(bits[0], bits[0] + 1).buffer);
  expect(STEPS[9].text).toContain(`only good to ${next - at} m`);
});

test('no Try needs a key', () => {
  for (const { tryThis } of STEPS) expect(tryThis).not.toMatch(/\b(press|hold|hover|type)\b/i);
});

test.each(Object.keys(MOTIONS))('the motion of step %s starts where its link does', (step) => {
  const start = startOf(step);
  expect({ ...start, ...MOTIONS[step](0, start) }).toEqual(start);
});

test('a step that a link opens does not inherit the active pane', () => {
  vi.stubGlobal('matchMedia', () => ({ matches: false }));
  const store = new Store(
    () => {},
    () => {},
  );
  new LessonPlayer(store);
  store.setLesson(9);
  store.setActivePane(1);
  store.open('lesson=10');
  store.setStrategy('w-buffer');
  expect(store.state.strategy).toEqual(['w-buffer', 'fitted']);
});
