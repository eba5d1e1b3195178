import { afterEach, expect, test, vi } from 'vitest';
import { Flight } from '../../../src/app/camera/Flight.ts';
import { Autopilot } from '../../../src/app/page/Autopilot.ts';
import { LessonPlayer } from '../../../src/app/page/lesson/LessonPlayer.ts';
import { Store } from '../../../src/app/page/Store.ts';
import { Tour } from '../../../src/app/page/Tour.ts';
import { LESSON_LINKS } from '../../../src/app/state/lessonLinks.ts';

/** A store, and what its listeners have heard. */
function newStore({ reducedMotion = false } = {}) {
  vi.stubGlobal('matchMedia', () => ({ matches: reducedMotion }));
  const heard = [];
  const store = new Store(
    () => {},
    (fault) => heard.push(fault),
  );
  store.onMove(() => heard.push('move'));
  return { store, heard };
}

afterEach(() => vi.unstubAllGlobals());

test('a state that has been read never changes', () => {
  const { store } = newStore();
  const before = store.state;
  const asRead = structuredClone(before);
  store.set({ sun: 3 });
  store.move({ camera: { ...before.camera, heading: 5 } });
  expect(before).toEqual(asRead);
  expect(store.state).toMatchObject({ sun: 3, camera: { heading: 5 } });
});

test('the state cannot be changed from outside, even by a function that takes a pose', () => {
  const { state } = newStore().store;
  expect(() => (state.fov = 1)).toThrow(TypeError);
  expect(() => new Flight(() => 0).look(state.camera, 1, 0)).toThrow(TypeError);
});

test('a change made by a listener is heard after the one that caused it', () => {
  const { store, heard } = newStore();
  store.onChange((changed) => changed.includes('sun') && store.set({ msaa: true }));
  store.onChange((changed) => heard.push(...changed));
  store.set({ sun: 3 });
  expect(heard).toEqual(['sun', 'msaa']);
});

test('the tour moves through the store, and a set camera ends it', () => {
  const { store, heard } = newStore();
  const tour = new Tour(store);
  tour.toggle();
  const { altitude } = store.state.camera;
  tour.advance(4);
  expect(heard).toEqual(['move']);
  expect(tour.isPlaying).toBe(true);
  expect(store.state.camera.altitude).toBeGreaterThan(altitude);
  store.setView('wall');
  expect(tour.isPlaying).toBe(false);
});

test('the autopilot moves through the store, and ends at its goal', () => {
  const { store, heard } = newStore();
  const autopilot = new Autopilot(store);
  const from = store.state;
  store.setView('street');
  const goal = store.state;
  autopilot.arriveFrom(from, 0);
  autopilot.advance(0.1);
  expect(store.state.camera.altitude).toBeGreaterThan(1e5);
  autopilot.advance(Infinity);
  expect([heard, store.state]).toEqual([['move', 'move'], goal]);
});

test.each([2, 3, 4, 7, 8])(
  'step %i of the lesson moves through the store, and keeps its short link',
  (step) => {
    const { store, heard } = newStore();
    const lesson = new LessonPlayer(store);
    store.setLesson(step);
    const start = store.state;
    lesson.advance(4);
    expect(store.state).not.toEqual(start);
    expect([heard, lesson.isMoving, lesson.linkFor(store.state)]).toEqual([
      ['move'],
      true,
      `?lesson=${step}`,
    ]);
  },
);

test('under reduced motion a step does not drift, and listeners hear of that', () => {
  const { store, heard } = newStore({ reducedMotion: true });
  const lesson = new LessonPlayer(store);
  store.onChange((changed) => heard.push(changed));
  store.setLesson(3);
  expect([store.state.drift, lesson.isMoving, heard.at(-1)]).toEqual([false, false, ['drift']]);
});

test('a jump is heard of while the state is still the old one, unless it is refused or goes nowhere', () => {
  const { store } = newStore();
  const left = [];
  store.onJump(() => left.push(store.state.view));
  store.setView('street');
  store.setView('street');
  store.jump({ view: 'wall', near: 1e9 });
  store.set({ view: 'skyline' });
  store.setLesson(1);
  expect(left).toEqual(['low-orbit', 'skyline']);
});

test('a lesson that was closed opens again where it was, unless it was finished', () => {
  const { store } = newStore();
  const lesson = new LessonPlayer(store);
  const reopenedFrom = (step) => {
    store.setLesson(step);
    lesson.toggle();
    lesson.toggle();
    return store.state.lesson;
  };
  lesson.toggle();
  expect([store.state.lesson, reopenedFrom(7), reopenedFrom(LESSON_LINKS.length)]).toEqual([1, 7, 1]);
});
