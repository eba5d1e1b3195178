import { BufferAttribute } from 'three';
import { PNG } from 'pngjs';
import { beforeAll, describe, expect, test } from 'vitest';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { deck, gltfOf, GREEN, RED } from '../../support/gltf.js';
import { sharedHeadlessApp } from '../../support/headless.js';

const WHITE = { pbrMetallicRoughness: { metallicFactor: 0 } };
const TEXTURED = { pbrMetallicRoughness: { metallicFactor: 0, baseColorTexture: { index: 0 } } };

/** Red on the left, and green on the right. */
function textures() {
  const png = Object.assign(new PNG({ width: 2, height: 1 }), { data: [255, 0, 0, 255, 0, 255, 0, 255] });
  const uri = `data:image/png;base64,${PNG.sync.write(png).toString('base64')}`;
  return { images: [{ uri }], textures: [{ source: 0 }] };
}

/** Sets an attribute to one value at every vertex. */
function filled(geometry, name, value) {
  const values = Array.from({ length: geometry.attributes.position.count }, () => value).flat();
  return geometry.setAttribute(name, new BufferAttribute(Float32Array.from(values), 3));
}

describe.each(PIXEL_DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeAll(async () => void (page = await sharedHeadlessApp(session)));

  /** What `capture --model` reports under `reversed-float`, at 320×180. */
  const judge = (json, more = '') =>
    page.evaluate(
      async (text, query) => {
        const { headless } = window;
        await headless.addModel({ files: [new Blob([text])] }, ['a.gltf'], '');
        const link = `view=model&model=a.gltf${query}`;
        const { camera, fov } = headless.frameContent(link, 320 / 180, null);
        const pose = [camera.latitude, camera.longitude, camera.altitude, camera.heading, camera.pitch];
        const view = await headless.open(`${link}&camera=${pose}&fov=${fov}`, ['reversed-float'], 320, 180);
        return { ...(await view.capture(0)), image: null, errorImage: null };
      },
      JSON.stringify(json),
      more,
    );

  test('a fight is visible if its surfaces are drawn differently, whatever their materials say', async () => {
    const square = (cells = 1) => deck(2, 0, cells);
    const white = (geometry, more) => ({ geometry, material: WHITE, ...more });
    const textured = (geometry) => ({ geometry, material: TEXTURED });
    const twice = (...colours) => ({ TRANSLATION: [0, 0, 0, 0.2, 0, 0], _COLOR_0: colours.flat() });
    const facingDown = { geometry: square().rotateX(Math.PI), material: { ...GREEN, doubleSided: true } };
    const alike = {
      'one colour, two ways': [{ geometry: square() }, white(filled(square(3), 'color', [0, 1, 0]))],
      'one texture': [textured(square()), textured(square(3))],
      'mirrored, and a back face': [{ geometry: square(3), scale: [-1, 1, 1] }, facingDown],
      'like instances': [white(square(), { instances: twice([1, 0, 0], [1, 0, 0]) })],
    };
    const unlike = {
      'vertex colours': [
        white(filled(square(), 'color', [1, 1, 0])),
        white(filled(square(), 'color', [0, 1, 1])),
      ],
      'a texture turned round': [textured(square()), textured(square().rotateY(Math.PI))],
      normals: [white(square()), white(filled(square(), 'normal', [0.8, 0.6, 0]))],
      'unlike instances': [white(square(), { instances: twice([1, 0, 0], [0, 0, 1]) })],
    };
    const parts = Object.entries({ ...alike, ...unlike }).flatMap(([name, pair], i) =>
      pair.map((part) => ({ ...part, name, translation: [3 * (i % 3), 0, 3 * Math.floor(i / 3)] })),
    );
    const { fights } = await judge({ ...gltfOf(...parts), ...textures() });
    const namesOf = (some) => some.map(({ objects }) => objects[0]).sort();
    expect(fights.map(({ visible }) => visible)).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
      false,
      false,
    ]);
    expect(namesOf(fights.slice(0, 4))).toEqual(Object.keys(unlike).sort());
  });

  test('a striped face flickers, and an overlap of one colour does not', async () => {
    const overlap = (material) => gltfOf({ geometry: deck(6) }, { geometry: deck(4).rotateY(0.4), material });
    const [striped, plain] = [await judge(overlap(RED)), await judge(overlap(GREEN))];
    expect(striped.flicker).toBeGreaterThan(0.05 * striped.coplanar);
    expect([plain.coplanar, plain.flicker]).toEqual([striped.coplanar, 0]);
  });

  test('a gap that the switch takes for one plane is wrong, and the fight says why', async () => {
    const site = gltfOf({ geometry: deck(200, 0.001) }, { geometry: deck(200), material: RED });
    const [off, on] = [await judge(site), await judge(site, '&coplanar=last')];
    expect(on.wrong - off.wrong).toBeGreaterThan(0.1);
    expect(on.fights[0]).toMatchObject({ cause: 'tolerance', gap: expect.closeTo(0.001, 5), visible: true });
  });
});
