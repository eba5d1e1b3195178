import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { VIEW_NAMES } from '../../../src/app/camera/views.ts';
import { STRATEGY_NAMES } from '../../../src/library/strategies/index.ts';
import { STEPS } from '../../../src/app/page/lesson/steps.ts';
import { textOf, useBrowser } from '../../support/browser.js';
import { control, idle, openLink, reduceMotion, skipWarmUp, stateOf } from '../../support/page.js';
import { canvasOf, DECKS, isSame, part, shareOf } from '../../support/pictures.js';
import { Finger } from '../../support/Finger.js';

const session = useBrowser();
const SIZES = [
  [1280, 720],
  [960, 540],
  [390, 844],
  [844, 390],
];
/** The lesson is to be usable even here, though its figure may have to be scrolled to. */
const TINY = [480, 360];
const wipe = 'strategy=standard&strategy=reversed-float&layout=wipe';
const LINKS = [
  ...VIEW_NAMES.map((view) => `view=${view}`),
  `view=skyline&${wipe}`,
  `view=skyline&${wipe}&overlay=precision`,
  'view=telescope&strategy=fragment-log&strategy=fitted&layout=grid',
];

/** In the page: the cards, labels and controls that overlap, leave the screen or cannot be touched. What a card scrolls is judged within that card. */
function findFaults() {
  const selector = '.card, .lil-root, #rail output, button, select, input, .handle .tab';
  const nameOf = (node) => node.id || `${node.tagName} ${node.textContent.slice(0, 24)}`;
  const scrollerOf = (node) => {
    const parent = node.parentElement;
    if (!parent) return null;
    const scrolls = /auto|scroll|hidden/.test(getComputedStyle(parent).overflowY);
    return scrolls && parent.scrollHeight > parent.clientHeight + 1 ? parent : scrollerOf(parent);
  };
  const parts = [...document.querySelectorAll(selector)]
    .filter((node) => node.checkVisibility({ opacityProperty: true, visibilityProperty: true }))
    .map((node) => ({ node, box: node.getBoundingClientRect(), scroller: scrollerOf(node) }))
    .filter(({ box }) => box.width > 0 && box.height > 0);
  const faults = [];
  // Boxes are at fractions of a pixel.
  const slack = 1;
  for (const [i, { node, box, scroller }] of parts.entries()) {
    const leavesSideways = box.left < -slack || box.right > innerWidth + slack;
    if (leavesSideways || (!scroller && (box.top < -slack || box.bottom > innerHeight + slack)))
      faults.push(`${nameOf(node)} leaves the screen`);
    if (node.id === 'hud' && box.width < 60) faults.push('the HUD is too narrow for a word');
    const [x, y] = [box.left + box.width / 2, box.top + box.height / 2];
    const frame = scroller?.getBoundingClientRect();
    const isScrolledAway = frame && (y < frame.top || y > frame.bottom);
    // A place's marker lets touches through to the picture, which passes a tap on to it.
    if (
      node.matches('button:not(.marker)') &&
      !isScrolledAway &&
      !node.contains(document.elementFromPoint(x, y))
    )
      faults.push(`${nameOf(node)} is covered`);
    for (const other of parts.slice(i + 1)) {
      const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
      const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
      if (across > slack && down > slack && scroller === other.scroller && !node.contains(other.node))
        faults.push(`${nameOf(node)} overlaps ${nameOf(other.node)}`);
    }
  }
  return { faults, count: parts.length };
}

/** In the page: the share of the window that lies under some part of the interface. */
function coveredShare() {
  const boxes = [...document.querySelectorAll('.card, .lil-root, #rail output, #rail-play')]
    .filter((node) => node.checkVisibility())
    .map((node) => node.getBoundingClientRect());
  // The rail is wider to the touch than to the eye. Its handle is the widest part that shows.
  const [track, handle] = ['#rail-track', '#rail-handle'].map((id) =>
    document.querySelector(id).getBoundingClientRect(),
  );
  boxes.push(new DOMRect(handle.x, track.y, handle.width, track.height));
  let covered = 0;
  for (let y = 0.5; y < innerHeight; y++)
    for (let x = 0.5; x < innerWidth; x++)
      if (boxes.some((box) => x > box.left && x < box.right && y > box.top && y < box.bottom)) covered++;
  return covered / (innerWidth * innerHeight);
}

const caption = (page) => textOf(page, '#lesson .figure figcaption');

/** Each step's Try, by touch. It calls `check` wherever it has put something new on the screen. */
const TRIES = {
  async 1(page, finger, check) {
    await finger.dragHandle('Front surface', -0.4);
    expect(await caption(page)).toMatch(/the nearer wins/);
    await finger.tapPixel(0.2, 0.85);
    await check();
    await finger.tap('#finding .close');
    expect((await stateOf(page)).lesson).toBe(1);
  },
  async 2(page, finger) {
    await finger.dragHandle('Back surface', 0.55);
    await finger.dragHandle('Front surface', 0.55);
    expect(await caption(page)).toMatch(/fight/);
    await finger.tapPixel(0.5, 0.6);
  },
  async 3(page, finger) {
    await finger.dragHandle('Near plane', -0.08);
    expect(await caption(page)).toMatch(/the nearer wins\. The lighthouse is whole/);
  },
  async 4(page, finger) {
    await finger.dragHandle('Height of the eye', 0, -0.08);
    expect(await caption(page)).toMatch(/is gone/);
    await finger.dragHandle('Height of the eye', 0, 0.14);
    expect(await caption(page)).toMatch(/is whole/);
  },
  async 5(page, finger) {
    await finger.drag('#divider', -20);
    expect((await stateOf(page)).wipe).toBeLessThan(0.49);
    await finger.tapPixel(0.7, 0.85);
  },
  async 6(page, finger) {
    const { altitude } = (await stateOf(page)).camera;
    await finger.pinch(0.75, 0.7);
    await expect
      .poll(async () => (await stateOf(page)).camera.altitude, { timeout: 30e3 })
      .toBeGreaterThan(altitude);
  },
  async 7(page, finger) {
    await finger.dragHandle('Vertex B', 0.08);
    await finger.dragHandle('Vertex A', 0.3);
    await finger.dragHandle('Vertex C', -0.6);
    expect(await caption(page)).toMatch(/the whole floor is drawn/);
  },
  async 8(page, finger, check) {
    await finger.dragHandle('Layer 1', 0.72);
    expect(await caption(page)).toMatch(/vertex-log shades 7/);
    await finger.tap('button::-p-text(Open the lab)');
    // The sweep itself is run in page.test.js.
    await finger.reach('button::-p-text(Run the sweep)');
    await check();
    await finger.tap('#lab .close');
    expect(await stateOf(page)).toMatchObject({ chart: 'none', lesson: 8 });
  },
  async 9(page, finger) {
    await finger.tapPixel(0.25, 0.72);
    await finger.tap('#finding .zoom input');
    expect(await page.$eval('#finding .zoom input', (zoom) => zoom.valueAsNumber)).toBeCloseTo(0.5, 1);
  },
  async 10(page, finger) {
    await finger.tapPixel(0.8, 0.8);
    await finger.chooseStrategy('multi-frustum');
    expect((await stateOf(page)).strategy).toEqual(['multi-frustum', 'fitted']);
  },
  async 11(page, finger) {
    await finger.chooseStrategy('fitted');
    await finger.tap('#lesson .code button');
    expect(await page.evaluate(() => String(getSelection()))).toContain("strategy: 'fitted'");
  },
  async 12(page, finger) {
    await finger.chooseStrategy('standard');
    await finger.dragHandle('Near plane', 0.2);
    expect(await caption(page)).toMatch(/standard, both round/);
    await finger.tap('#lesson .try button');
    expect((await stateOf(page)).coplanar).toBe('last');
  },
  async 13(page, finger) {
    expect(await caption(page)).toMatch(/steps by 50 cm/);
    await finger.dragHandle('Distance from the origin', -0.5);
    expect(await caption(page)).toMatch(/keeps its shape/);
    await finger.chooseStrategy('fitted');
    expect(await stateOf(page)).toMatchObject({
      strategy: ['fitted', 'reversed-float'],
      origin: ['earth', 'camera'],
    });
  },
};

describe('no two controls overlap, none is covered, and none leaves the screen', () => {
  /** The layout does not depend on the canvas's resolution, and a coarse one is far quicker to draw and to judge. */
  async function prepare(page) {
    await reduceMotion(page);
    await page.evaluateOnNewDocument(() =>
      Object.defineProperty(window, 'devicePixelRatio', { value: 0.25 }),
    );
  }
  const options = { hasTouch: true, prepare };
  const faults = [];
  afterEach(() => expect(faults.splice(0)).toEqual([]));

  async function check(page, name) {
    const drawn = await page.evaluate(
      () => (window.planetDepth.loop.repaint(), window.planetDepth.loop.frames),
    );
    await page.waitForFunction((frames) => window.planetDepth.loop.frames > frames, {}, drawn);
    // The HUD and the labels would otherwise follow the new size only a third of a second later.
    await page.evaluate(() => window.planetDepth.readouts.forEach((readout) => readout()));
    await page.evaluate(() => Promise.all(document.getAnimations().map((each) => each.finish())));
    const found = await page.evaluate(findFaults);
    expect(found.count).toBeGreaterThan(3);
    const { width, height } = page.viewport();
    faults.push(...found.faults.map((fault) => `${name} at ${width}×${height}: ${fault}`));
  }

  /** One page goes through the sizes, so that a view is built once. */
  async function atEach(page, sizes, task) {
    for (const size of sizes) {
      await page.setViewport({ width: size[0], height: size[1], hasTouch: true });
      await task(size);
    }
  }

  test('on the opening page, in each view, and with the panel unfolded', async () => {
    const page = await session.open('app:', options);
    await skipWarmUp(page);
    await idle(page);
    await atEach(page, SIZES, () => check(page, 'the opening'));
    for (const link of LINKS) {
      await openLink(page, link);
      await atEach(page, SIZES, () => check(page, link));
    }
    await openLink(page, 'view=skyline');
    await control(page, 'View');
    await new Promise((resolve) => setTimeout(resolve, 500));
    await atEach(page, SIZES, () => check(page, 'the panel unfolded'));
  });

  test('a small window has a low dock, labels that cover none of their panes, and the altitude', async () => {
    const grid = 'view=blueprint&strategy=standard&strategy=fitted&strategy=w-buffer&strategy=vertex-log';
    const page = await session.open(`app:?${grid}`, options);
    await skipWarmUp(page);
    const finger = new Finger(page);
    const sizes = [
      [568, 320],
      [320, 568],
    ];
    await atEach(page, sizes, async () => {
      await check(page, 'a grid');
      await idle(page);
      const found = await page.evaluate(() => ({
        dock: document.querySelector('#dock').offsetHeight / innerHeight,
        hasAltitude: document.querySelector('#hud-altitude').checkVisibility(),
        labels: [...document.querySelectorAll('#panes .card')].map((card, i) => {
          const { description } = window.planetDepth.loop;
          const toCanvas = description.height / document.querySelector('#canvas').clientHeight;
          return {
            overlap: card.getBoundingClientRect().bottom * toCanvas - description.panes[i].picture.y,
            cutOff: card.scrollHeight - card.clientHeight,
          };
        }),
      }));
      expect(found.dock).toBeLessThan(0.2);
      expect(found.hasAltitude).toBe(true);
      expect(found.labels.filter(({ overlap, cutOff }) => overlap < 0.5 && cutOff <= 1)).toHaveLength(4);
      for (const menu of ['#strategies .opener', '#menus .opener']) {
        await finger.tap(menu);
        await finger.reach(':popover-open button:last-child');
        await finger.tap(menu);
      }
    });
  });

  test.each([
    [960, 540, 1 / 8],
    [390, 844, 1 / 6],
    [390, 664, 1 / 6],
    [844, 390, 1 / 6],
  ])(
    'at %i×%i the interface covers at most its share, and shows four strategies',
    async (width, height, most) => {
      const page = await session.open('app:?view=street', {
        ...options,
        width,
        height,
        hasTouch: width < 960,
      });
      await skipWarmUp(page);
      for (const link of LINKS.filter((each) => !each.includes('overlay'))) {
        await openLink(page, link);
        await idle(page);
        expect(await page.evaluate(coveredShare), link).toBeLessThan(most);
      }
      const shown = await page.$$eval('#strategies > button', (buttons) =>
        buttons.map((each) => each.innerText),
      );
      const keys = width < 960 ? ['', '', '', ''] : [1, 2, 3, 4];
      expect(shown).toEqual([...STRATEGY_NAMES.slice(0, 4).map((name, i) => keys[i] + name), 'More']);
    },
  );

  describe('in the lesson', () => {
    let page;
    beforeAll(async () => {
      page = await session.open('app:?lesson=1', options);
      await skipWarmUp(page);
      await page.waitForSelector('#lesson h2');
    });

    test('on a low phone each diagram’s result is in sight, and Next stays in one place', async () => {
      await atEach(
        page,
        [
          [390, 720],
          [390, 664],
          [960, 540],
        ],
        async () => {
          const finger = new Finger(page);
          const places = new Set();
          for (let step = 1; step <= STEPS.length; step++) {
            await page.evaluate((n) => window.planetDepth.store.setLesson(n), step);
            if (step !== 11) await finger.reach('#lesson figcaption');
            places.add(Math.round((await finger.reach('#lesson nav .primary'))[1]));
          }
          await finger.reach('.handle .tab + text');
          expect([...places]).toHaveLength(1);
        },
      );
    });

    test.each(STEPS.map((_, i) => i + 1))(
      'step %i, before and after its Try is done by touch',
      async (step) => {
        await atEach(page, [...SIZES, TINY], async (size) => {
          const finger = new Finger(page, { mayScroll: size === TINY });
          await page.evaluate((n) => window.planetDepth.store.setLesson(n), step);
          await check(page, `step ${step}`);
          await finger.reach('#lesson .try');
          await TRIES[step](page, finger, () => check(page, `step ${step}’s Try`));
          await check(page, `step ${step} after its Try`);
          await finger.reach('#lesson nav .primary');
        });
      },
    );
  });
});

test('the final picture does not depend on the number of workers', async () => {
  const runs = [];
  for (const deviceMemory of [1, 8]) {
    const prepare = (page) =>
      page.evaluateOnNewDocument(
        (device) => {
          for (const [name, value] of Object.entries(device))
            Object.defineProperty(navigator, name, { value });
        },
        { hardwareConcurrency: 6, deviceMemory },
      );
    const page = await session.open('app:?view=skyline', { prepare });
    await idle(page);
    const workers = page.workers().filter((worker) => worker.url().includes('builder')).length;
    runs.push({ workers, picture: await canvasOf(page) });
    await page.close();
  }
  expect(runs.map(({ workers }) => workers)).toEqual([1, 5]);
  expect(isSame(runs[0].picture, runs[1].picture)).toBe(true);
});

test('on an upright phone the telescope shows all four decks, with room at the sides', async () => {
  const page = await session.open('app:?view=telescope&strategy=fitted', { width: 390, height: 844 });
  await idle(page);
  const picture = await canvasOf(page);
  const isPlinth = (r, g, b) => r > 140 && r < 190 && g < 80 && b > 60 && b < 110;
  for (const isDeck of DECKS) expect(shareOf(picture, isDeck)).toBeGreaterThan(0.005);
  expect(shareOf(picture, isPlinth)).toBeGreaterThan(0.01);
  for (const left of [0, 0.99])
    expect(shareOf(part(picture, [left, 0.44, left + 0.01, 0.6]), isPlinth)).toBe(0);
  expect(new URL(page.url()).search).toBe('?view=telescope&strategy=fitted');
});
