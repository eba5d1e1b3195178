import { Matrix4, Vector3 } from 'three';
import { beforeAll, describe, expect, test } from 'vitest';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { deck, gltfOf } from '../../support/gltf.js';
import { difference, isGreen, isSame, LEFT, part, shareOf } from '../../support/pictures.js';
import { draw, removeContent } from '../../support/headless.js';
import { TILES_SIZE, useTilesets } from '../../support/headlessTiles.js';
import * as tiles from '../../support/tilesets.js';

const { b3dm, box, layers, leaf, plate, tileset } = tiles;
const GREEN = [0, 1, 0];

describe.each(PIXEL_DRIVERS)('%s', (driver) => {
  const { open, show, current } = useTilesets(useBrowser(driver));
  let page;
  beforeAll(() => void ({ page } = current()));

  describe('on Earth', () => {
    test('from 205 km only its own pixels count, and the planet does not fight with it', async () => {
      const far = { distance: 205e3, strategies: ['fitted', 'standard'] };
      const place = [-17.5, 179.9999, -30];
      const [west, south] = [179.998, -17.502].map((degrees) => (degrees * Math.PI) / 180);
      const boundingVolume = { region: [west, south, west + 7e-5 - 2 * Math.PI, south + 7e-5, -31, -29] };
      await open({
        'tileset.json': tileset(leaf('a.glb', boundingVolume), place),
        'a.glb': plate(100, GREEN),
      });
      const alone = await show('', far);
      expect(alone.isOnEarth).toBe(true);
      expect(alone.wrong).toBe(0);
      expect(alone.coverage).toBeGreaterThan(0.15);
      expect(shareOf(alone.picture, isGreen)).toBeCloseTo(alone.coverage, 3);

      await open({ 'tileset.json': tileset(leaf('a.glb'), place), 'a.glb': layers(100, 0.05) });
      const away = await show(`camera=${place[0]},${place[1]},200,0,60`, far);
      expect(away.scores).toEqual(Array(2).fill({ wrong: 0, coverage: 0 }));
      const [fitted, standard] = (await show('', far)).scores;
      expect(fitted.wrong).toBe(0);
      expect(standard.wrong).toBeGreaterThan(0.05);
      expect(standard.wrong).toBeLessThan(standard.coverage);
    });

    test.each(['box', 'sphere'])(
      'bounds that are each a %s in the Earth’s own axes do not sink the ground',
      async (kind) => {
        const place = [43.56, -79.78, 100];
        const toEarth = new Matrix4().fromArray(tiles.transformAt(...place));
        const spots = Array.from({ length: 16 }, (_, i) => [500 * (i % 4) - 750, 500 * (i >> 2) - 750]);
        const children = spots.map((spot, i) => {
          const centre = new Vector3(...spot, 0).applyMatrix4(toEarth).toArray();
          const bounds = { box: [...centre, 360, 0, 0, 0, 360, 0, 0, 0, 360], sphere: [...centre, 360] };
          return leaf(`${i}.b3dm`, { [kind]: bounds[kind] });
        });
        const contentAt = (spot) => {
          const matrix = new Matrix4().makeRotationX(-Math.PI / 2).multiply(toEarth);
          matrix
            .multiply(new Matrix4().makeTranslation(...spot, 0))
            .multiply(new Matrix4().makeRotationX(Math.PI / 2));
          const json = gltfOf({ geometry: deck(500), material: tiles.unlit(...GREEN) });
          json.nodes[0].matrix = matrix.elements;
          return b3dm(tiles.glb(json));
        };
        await open({
          ...Object.fromEntries(spots.map((spot, i) => [`${i}.b3dm`, contentAt(spot)])),
          'tileset.json': tileset({
            boundingVolume: { sphere: [...toEarth.elements.slice(12, 15), 1500] },
            children,
          }),
        });
        expect(await page.evaluate(() => window.headless.engine.content.tileset.siteFor().floor)).toBeCloseTo(
          100,
          0,
        );
      },
    );

    const away = 2 ** 22;
    const corner = { geometry: deck(0.5).translate(0.25, 0, -0.25), material: tiles.unlit(...GREEN) };
    test.each([
      [
        'vertices stored from 300 m away',
        b3dm(plate(0.5, GREEN, [-299.75, 0.25, 0]), { RTC_CENTER: [300, 0, 0] }),
      ],
      [
        'instances placed from 4,000 km away',
        b3dm(tiles.glb(gltfOf({ ...corner, instances: { TRANSLATION: [0, 0, away] } })), {
          RTC_CENTER: [0, away, 0],
        }),
      ],
    ])('with %s, it stands at its true place and height, and is steady from 1 m', async (_, content) => {
      // A corner of the plate lies at the place, and its bounds are loose.
      const place = [-17.5, 179.9999, -30];
      await open({
        'tileset.json': tileset(leaf('a.b3dm', { sphere: [0, 0, 0, 2000] }), place),
        'a.b3dm': content,
      });
      const metresPerPixel = 2 / TILES_SIZE[1];
      const degreesPerMetre = 1 / 110676;
      for (const pixels of [0, 1, 2, 3]) {
        const latitude = place[0] + pixels * metresPerPixel * degreesPerMetre;
        const { picture } = await show(`camera=${latitude},${place[1]},-29,0,-90&fov=90`);
        const rows = [...Array(TILES_SIZE[1]).keys()].filter((y) =>
          isGreen(...picture.data.subarray(4 * (y * TILES_SIZE[0] + 130)).subarray(0, 3)),
        );
        expect([rows[0], shareOf(part(picture, LEFT), isGreen)]).toEqual([34 + pixels, 0]);
      }
    });
  });

  test('the planet is as it was once a site has gone', async () => {
    const coast = () => draw(page, 'view=airliner&camera=44.4,8.79,9000,0,-70', 'fitted', TILES_SIZE);
    await removeContent(page);
    const before = await coast();
    await open({
      'tileset.json': tileset(leaf('a.glb', box(500)), [44.42, 8.79, -40]),
      'a.glb': plate(1000, GREEN),
    });
    expect(difference(await coast(), before)).toBeGreaterThan(0.1);
    await removeContent(page);
    expect(isSame(await coast(), before)).toBe(true);
  });
});
