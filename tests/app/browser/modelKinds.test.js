import { PNG } from 'pngjs';
import { Euler, Quaternion, SphereGeometry } from 'three';
import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../../src/common/maths.ts';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { cube, deck, gltfOf, GREEN, RED } from '../../support/gltf.js';
import { canvasOf, difference, isGreen, shareOf } from '../../support/pictures.js';
import { sharedHeadlessApp } from '../../support/headless.js';

describe.each(PIXEL_DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeAll(async () => void (page = await sharedHeadlessApp(session)));

  /** What `capture --model` does, at 320×180. */
  async function judge(json, { strategy = 'fitted', distance = null, unit = '' } = {}) {
    const result = await page.evaluate(
      async (text, spec, away, named) => {
        const { headless } = window;
        const model = await headless.addModel({ files: [new Blob([text])] }, ['a.gltf'], named);
        const link = `view=model&model=a.gltf&unit=${named}`;
        const { camera, fov } = headless.frameContent(link, 320 / 180, away);
        const pose = [camera.latitude, camera.longitude, camera.altitude, camera.heading, camera.pitch];
        const view = await headless.open(`${link}&camera=${pose}&fov=${fov}`, [spec], 320, 180);
        const [score] = await view.scoresAt(0);
        headless.engine.painter.draw(view.description(spec, 'none'));
        return { ...model, ...score, verdicts: null, winners: null, altitude: camera.altitude };
      },
      JSON.stringify(json),
      strategy,
      distance,
      unit,
    );
    return { ...result, notes: result.notes.join(' '), picture: await canvasOf(page) };
  }
  const isRed = (r, g, b) => isGreen(g, r, b);

  test('a 5 cm layer on a 200 m site that vanishes at 1 km is wrong, not undecidable', async () => {
    const site = gltfOf({ geometry: deck(200, 0.05) }, { geometry: deck(200), material: RED });
    const { wrong, undecidable, coverage, picture } = await judge(site, {
      strategy: 'standard',
      distance: 1e3,
    });
    expect(coverage).toBeGreaterThan(0.3);
    expect(wrong).toBeGreaterThan(0.25);
    expect(wrong).toBeCloseTo(shareOf(picture, isRed), 2);
    expect(undecidable).toBeLessThan(0.002);
  });

  test('a cube at 205 km has no wrong pixel, and coverage is what it fills', async () => {
    const cubic = await judge(gltfOf({ geometry: cube(16) }), {
      strategy: 'reversed-float',
      distance: 205e3,
    });
    expect([cubic.wrong, cubic.undecidable]).toEqual([0, 0]);
    expect(cubic.coverage).toBe(shareOf(cubic.picture, (r, g) => g > r + 40));
  });

  test('the figure does not depend on how a mesh is stored', async () => {
    const ways = [
      (geometry) => ({ geometry }),
      (geometry) => ({ geometry: geometry.deleteAttribute('normal') }),
      (geometry) => ({ geometry: geometry.toNonIndexed() }),
      (geometry) => ({ geometry, scale: [-1, 1, 1] }),
      (geometry) => ({ geometry, scale: [1, 0, 1] }),
      (geometry) => ({ geometry, instances: { SCALE: [1, 1, 1] } }),
      (geometry) => ({ geometry, instances: { SCALE: [0, 0, 0, 1, 1, -1] } }),
      (geometry) => ({ geometry, instances: { SCALE: [1, 0, 1] } }),
    ];
    const figures = [];
    for (const way of ways) {
      const model = gltfOf(
        { ...way(deck(20, 0, 30)), translation: [0, 0.02, 0] },
        { ...way(deck(20, 0, 30)), material: RED },
      );
      const [failing, clean] = [
        await judge(model, { strategy: 'standard', distance: 205e3 }),
        await judge(model, { distance: 205e3 }),
      ];
      expect([clean.wrong, clean.coplanarPairs], String(way)).toEqual([0, 0]);
      expect(shareOf(clean.picture, isGreen), String(way)).toBeCloseTo(clean.coverage, 2);
      figures.push(failing.wrong);
    }
    expect(figures[0]).toBeGreaterThan(0.3);
    expect(figures.slice(1, 3)).toEqual([figures[0], figures[0]]);
    expect(Math.max(...figures) - Math.min(...figures)).toBeLessThan(0.005);
  });

  const tilt = new Quaternion().setFromEuler(new Euler(0.3, 0.2, 0.1));
  test.each([
    [
      'by a translation',
      [{ geometry: deck(2, 3.1) }, { geometry: deck(1.8, 10.1), translation: [0, -7, 0] }],
    ],
    [
      'far from the origin',
      [{ geometry: deck(2, 900.1) }, { geometry: deck(1.8), translation: [0, 900.1, 0] }],
    ],
    [
      'on a slope',
      [deck(2, 30), deck(1.8, 30, 3)].map((geometry) => ({ geometry: geometry.applyQuaternion(tilt) })),
    ],
  ])('faces brought into one plane %s are coplanar', async (_, parts) => {
    const { notes, wrong, coplanar, coverage } = await judge(gltfOf(...parts));
    expect(notes).toMatch(/"part \d", "part \d" overlap and are coplanar/);
    expect(wrong).toBe(0);
    expect(coplanar / coverage).toBeCloseTo(0.8, 1);
  });

  test('a millimetre is a gap, even 900 m from the origin', async () => {
    const apart = await judge(gltfOf({ geometry: deck(2, 900) }, { geometry: deck(2, 900.001) }));
    expect([apart.coplanarPairs, apart.coplanar, apart.wrong]).toEqual([0, 0, 0]);
  });

  test('a mirrored instance looks like a plain one', async () => {
    const pair = (x) =>
      gltfOf({
        geometry: cube(2),
        instances: { TRANSLATION: [-2, 0, 0, 2, 0, 0], SCALE: [x, 1, 1, 1, 1, 1] },
      });
    const [mirrored, plain] = [await judge(pair(-1)), await judge(pair(1))];
    expect(mirrored.wrong).toBe(0);
    expect(difference(mirrored.picture, plain.picture)).toBeLessThan(0.001);
  });

  test.each([
    [
      [6378157, 0, 0],
      [20, 3, 3],
    ],
    [
      [0, 6378157, 0],
      [3, 3, 20],
    ],
    [
      [0, 0, 6356772],
      [3, 20, 3],
    ],
  ])('a tower at CESIUM_RTC %j stands upright', async (center, scale) => {
    const rtc = { extensionsRequired: ['CESIUM_RTC'], extensions: { CESIUM_RTC: { center } } };
    const placed = await judge({ ...gltfOf({ geometry: cube(2), scale }), ...rtc });
    const upright = await judge(gltfOf({ geometry: cube(2), scale: [3, 20, 3] }));
    expect(difference(placed.picture, upright.picture)).toBeLessThan(0.002);
  });

  test('a large model keeps its size and its fights, and a unit is only suggested', async () => {
    const valley = gltfOf({ geometry: deck(20e3, 5) }, { geometry: deck(20e3), material: RED });
    const [given, small] = [
      await judge(valley, { strategy: 'standard' }),
      await judge(valley, { unit: 'mm' }),
    ];
    expect(given.notes).toMatch(/28\.3 km across, and is shown at that size.*--unit mm/);
    expect(given.altitude).toBeGreaterThan(2e4);
    expect(given.wrong).toBeGreaterThan(0.02);
    expect(small.altitude).toBeLessThan(200);
    expect(small.notes).toBe('');
  });

  describe('cut-outs', () => {
    /** Green, with an alpha for each texel. */
    function textureOf(side, alphaAt) {
      const png = new PNG({ width: side, height: side });
      for (let i = 0; i < side * side; i++)
        png.data.set([0, 255, 0, alphaAt(i % side, Math.floor(i / side))], 4 * i);
      const uri = `data:image/png;base64,${PNG.sync.write(png).toString('base64')}`;
      return { images: [{ uri }], textures: [{ source: 0 }] };
    }
    const leaves = (alphaMode, more) => ({
      alphaMode,
      doubleSided: true,
      pbrMetallicRoughness: { metallicFactor: 0, baseColorTexture: { index: 0, ...more } },
    });
    const disc = (x, y) => (Math.hypot(x - 31.5, y - 31.5) < 20 ? 255 : 0);
    const greenIn = ({ picture }) => shareOf(picture, (r, g) => g > r + 40);
    const overRed = (material, alphaAt) => ({
      ...gltfOf({ geometry: deck(20, 0.05), material }, { geometry: deck(20), material: RED }),
      ...textureOf(64, alphaAt),
      extensionsUsed: ['KHR_texture_transform'],
    });

    test.each([
      ['a disc', leaves('MASK'), disc],
      [
        'a disc that is tiled and turned',
        leaves('MASK', { extensions: { KHR_texture_transform: { scale: [9, 5], rotation: 1 } } }),
        disc,
      ],
      ['a blended square', leaves('BLEND'), (x, y) => (Math.max(x, y) < 40 ? 255 : 0)],
    ])('of %s, only what shows can be wrong', async (_, material, alphaAt) => {
      const model = overRed(material, alphaAt);
      const [right, failing] = [
        await judge(model, { distance: 2e4 }),
        await judge(model, { strategy: 'standard', distance: 2e4 }),
      ];
      expect([right.wrong, right.undecidable]).toEqual([0, 0]);
      const lost = greenIn(right) - greenIn(failing);
      // At the edge of a cut-out, a quarter of a pixel has the benefit of the doubt.
      expect(failing.wrong).toSatisfy((wrong) => wrong >= 0.85 * lost && wrong < 1.1 * lost + 1e-3);
      expect(failing.wrong).toBeLessThan(0.5 * failing.coverage);
    });

    test('a face that is all hole has no figure of its own', async () => {
      const { wrong, fights } = await judge(
        overRed(leaves('MASK'), () => 0),
        { strategy: 'standard', distance: 2e4 },
      );
      expect([wrong, fights]).toEqual([0, []]);
    });

    test('a seeded tree of instances covers just what it shows', async () => {
      const random = new Random(38);
      const places = Array.from({ length: 900 }, () => random.between(-4, 4));
      const tree = {
        ...gltfOf({ geometry: deck(2), material: leaves('MASK'), instances: { TRANSLATION: places } }),
        ...textureOf(64, disc),
      };
      const right = await judge(tree, { distance: 205e3 });
      expect([right.wrong, right.undecidable]).toEqual([0, 0]);
      expect(right.coverage / greenIn(right)).toSatisfy((ratio) => ratio > 0.96 && ratio <= 1);
    });
  });

  test('metal mirrors a studio, so it has far more contrast than paint', async () => {
    const contrast = async (metallicFactor, roughnessFactor) => {
      const material = { pbrMetallicRoughness: { metallicFactor, roughnessFactor } };
      const { data } = (await judge(gltfOf({ geometry: new SphereGeometry(), material }))).picture;
      const column = Array.from({ length: 140 }, (_, y) => data[4 * (320 * (20 + y) + 160)]);
      expect(Math.min(...column)).toBeGreaterThan(40);
      return Math.max(...column.slice(3).map((value, y) => Math.abs(value - column[y])));
    };
    expect(await contrast(1, 0.05)).toBeGreaterThan(3 * (await contrast(0, 1)));
  });

  const box = (material) => gltfOf({ geometry: cube(2), material });
  const textured = (uri) => ({
    ...box({ pbrMetallicRoughness: { ...GREEN.pbrMetallicRoughness, baseColorTexture: { index: 0 } } }),
    textures: [{ source: 0 }],
    images: [{ uri }],
  });
  const specGloss = {
    KHR_materials_pbrSpecularGlossiness: { diffuseFactor: [0, 1, 0, 1], glossinessFactor: 0 },
  };
  test.each([
    [
      'specular-glossiness',
      { ...box({ extensions: specGloss }), extensionsRequired: Object.keys(specGloss) },
      /pbrSpecularGlossiness/,
    ],
    ['an unknown required extension', { ...box(), extensionsRequired: ['ACME_warp'] }, /requires ACME_warp/],
    [
      'a missing image that is not used',
      { ...box(), images: [{ uri: 'gone.png' }] },
      /"gone\.png" is missing, but nothing/,
    ],
    ['a missing texture', textured('gone.png'), /^The texture "gone\.png" is missing, so it is left off\.$/],
    ['a broken texture', textured('data:image/png;base64,AAAA'), /texture 0 is truncated or not an image/],
    ['no scene list', { ...box(), scene: undefined, scenes: undefined }, /lists no scene/],
    ['only meshes', { ...box(), scene: undefined, scenes: undefined, nodes: undefined }, /lists no scene/],
  ])('a model with %s is shown, with a note', async (_, json, note) => {
    const { notes, picture } = await judge(json);
    expect(notes).toMatch(note);
    expect(shareOf(picture, isGreen)).toBeGreaterThan(0.15);
  });

  test('no damage to any one field gives a raw JavaScript error', async () => {
    const messages = await page.evaluate(
      async (text) => {
        const paths = (part) =>
          typeof part === 'object' && part
            ? Object.keys(part).flatMap((key) => [[key], ...paths(part[key]).map((rest) => [key, ...rest])])
            : [];
        const said = [];
        for (const path of paths(JSON.parse(text))) {
          for (const value of [undefined, null, 99, 'x', []]) {
            const json = JSON.parse(text);
            path.slice(0, -1).reduce((part, key) => part[key], json)[path.at(-1)] = value;
            const files = [new Blob([JSON.stringify(json)])];
            await window.headless
              .addModel({ files }, ['a.gltf'], '')
              .catch((error) => said.push(`${error} (${path})`));
          }
        }
        return said;
      },
      JSON.stringify(gltfOf({ geometry: deck(2), scale: [1, 1, 1] })),
    );
    expect(messages.length).toBeGreaterThan(100);
    expect(
      messages.filter(
        (text) =>
          !/^InputError: "a\.gltf"/.test(text) || /Cannot read|not a function|not iterable/.test(text),
      ),
    ).toEqual([]);
  });
});
