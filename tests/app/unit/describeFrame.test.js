import { Matrix4 } from 'three';
import { expect, test } from 'vitest';
import { isSameToJudge } from '../../../src/app/frame/isSameToJudge.ts';
import {
  savedStateOf,
  shadowOf,
  describeFrame,
  withOverlay,
  withStrategy,
} from '../../../src/app/frame/FrameDescription.ts';
import { readLinkStrictly, writeLink } from '../../../src/app/state/link.ts';
import { CITY_ORIGIN } from '../../../src/app/world/city/CityLayout.ts';
import { localFrame } from '../../../src/app/world/ellipsoid.ts';

const SIZE = { width: 640, height: 360 };
const GROUND = 500;
const CLEARED = 20;
const ground = { heightAt: (_, site) => (site ? CLEARED : GROUND) };

function deepFreeze(value) {
  if (value instanceof Object) Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}

/** The state is frozen, so any write to it throws. */
const descriptionFor = (link, frameOptions = {}, content = null) =>
  describeFrame(deepFreeze(readLinkStrictly(link)), { ground, content }, { ...SIZE, ...frameOptions });

const contentAt = (site) => ({ siteFor: () => site, radiusIn: () => 10 });

test('a frame depends on its arguments alone, and later frames leave it as it was', () => {
  const link = 'view=blueprint&turn=10,20';
  const first = descriptionFor(link, { driftPhase: 0.25 });
  const asMade = JSON.stringify(first);
  descriptionFor('view=blueprint&turn=80,-5');
  expect(JSON.stringify(first)).toBe(asMade);
  expect(descriptionFor(link, { driftPhase: 0.25 })).toEqual(first);
});

test('each pane has its own strategy and place, and all share one scene layout', () => {
  const { panes } = descriptionFor(
    'strategy=standard&strategy=fitted&layout=wipe&wipe=0.25&msaa=true&coplanar=last',
  );
  expect(panes).toMatchObject([
    { strategy: 'standard', shown: { x: 0, width: 160 }, samples: 4, coplanar: 'last' },
    { strategy: 'fitted', shown: { x: 160, width: 480 }, samples: 4, coplanar: 'last' },
  ]);
  expect(panes[1].sceneLayout).toBe(panes[0].sceneLayout);
});

test('a camera under the ground is lifted out of it, and the state keeps what was asked', () => {
  const { state, panes } = descriptionFor('camera=10,10,100,0,0');
  expect([state.camera.altitude, panes[0].sceneLayout.pose.altitude]).toEqual([100, GROUND + 1]);
});

test('near=auto goes by the height above the ground', () => {
  expect(descriptionFor('camera=10,10,900,0,0&near=auto&far=1e6').panes[0].range).toEqual({
    near: 100,
    far: 1e6,
  });
});

test('at a quarter of the size, detail is chosen for half of it', () => {
  const { width, height, panes } = descriptionFor('view=street', { scale: 0.25 });
  expect([width, height, panes[0].picture.width]).toEqual([160, 90, 160]);
  expect(panes[0].sceneLayout.detail).toEqual({ width: 320, height: 180 });
});

test('a canvas with no room still gives a pane of one pixel', () => {
  expect(descriptionFor('view=street', { width: 0, height: 0 }).panes[0].picture).toMatchObject({
    width: 1,
    height: 1,
  });
});

test('content with a site is drawn over cleared ground at its own hour, but only in its own view', () => {
  const place = { latitude: 10, longitude: CITY_ORIGIN.longitude + 30, altitude: 0 };
  const site = { place, frame: localFrame(place, new Matrix4()), radius: 10, top: 10 };
  const sceneLayoutIn = (view) =>
    descriptionFor(`view=${view}&tiles=town&sun=12&camera=10,10,5,0,0`, {}, contentAt(site)).panes[0]
      .sceneLayout;
  const [own, street] = [sceneLayoutIn('tiles'), sceneLayoutIn('street')];
  expect(own).toMatchObject({ pose: { altitude: CLEARED + 1 }, placement: { isOverPlanet: true } });
  expect(own.scenery.hour).toBeCloseTo(10);
  expect(street).toMatchObject({ scenery: { hour: 12, site }, placement: { isOverPlanet: false } });
});

test('content with no site is shown alone in its own view', () => {
  const showsPlanet = (view) =>
    descriptionFor(`view=${view}`, {}, contentAt(null)).panes[0].sceneLayout.scenery.showsPlanet;
  expect(showsPlanet('model')).toBe(false);
  expect(showsPlanet('telescope')).toBe(true);
});

test('another strategy or overlay keeps the setup, and changes the link and the shadow map with it', () => {
  const description = descriptionFor('view=floodlight');
  const { state, panes } = withOverlay(withStrategy(description, 'standard'), 'errors');
  expect(writeLink(state)).toBe('?view=floodlight&strategy=standard&overlay=errors');
  expect([panes[0].overlay, shadowOf(panes[0])]).toEqual(['errors', 'standard']);
  expect(panes[0].sceneLayout).toBe(description.panes[0].sceneLayout);
  expect(shadowOf(withStrategy(descriptionFor('view=floodlight&shadow=fitted'), 'standard').panes[0])).toBe(
    'fitted',
  );
});

test('a verdict holds for another frame only if nothing but its looks differ', () => {
  const link = 'view=blueprint&layout=wipe';
  const holdsFor = (more, frameOptions, content) =>
    isSameToJudge(descriptionFor(link), descriptionFor(link + more, frameOptions, content));
  const looks = ['', '&overlay=errors', '&wipe=0.2', '&sun=3', '&msaa=true', '&chart=absolute'];
  const geometry = [
    'near=1',
    'far=1e6',
    'fov=20',
    'turn=5,5',
    'camera=1,2,3000,4,5',
    'hide=sea',
    'drift=true',
  ];
  const depth = ['strategy=fitted', 'coplanar=last', 'shadow=fitted', 'layout=grid'];
  expect(looks.filter((more) => !holdsFor(more))).toEqual([]);
  expect([...geometry, ...depth].filter((more) => holdsFor(`&${more}`))).toEqual([]);
  expect(holdsFor('', { width: 639 })).toBe(false);
  expect(holdsFor('', { scale: 0.5 })).toBe(false);
  expect(holdsFor('', {}, contentAt(null))).toBe(false);
});

test('the lesson leaves the user’s content out, but for that content’s own view', () => {
  const placementIn = (link) => descriptionFor(link, {}, contentAt(null)).panes[0].sceneLayout.placement;
  expect(
    ['lesson=9', 'view=telescope', 'lesson=9&view=model'].map((link) => placementIn(link) !== null),
  ).toEqual([false, true, true]);
});

test('a view’s own lens is widened for narrow panes, and only a saved picture’s link says so', () => {
  const narrow = { width: 300, height: 600, fitsLens: true };
  const lensIn = (...args) => descriptionFor(...args).panes[0].sceneLayout.fov;
  const own = lensIn('view=telescope', { fitsLens: true });
  const fitted = descriptionFor('view=telescope', narrow);
  expect(lensIn('view=telescope', narrow) / own).toBeCloseTo(1.77 / 0.5, 3);
  expect(lensIn('view=telescope', { ...narrow, fitsLens: false })).toBe(own);
  expect(lensIn('view=telescope&fov=0.02', narrow)).toBe(0.02);
  expect(fitted.state.fov).toBe(own);
  expect(savedStateOf(fitted).fov).toBe(lensIn('view=telescope', narrow));
});
