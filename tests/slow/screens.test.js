import { describe, expect, test } from 'vitest';
import { VIEW_NAMES } from '../../src/camera/views.ts';
import { LESSON_LINKS } from '../../src/state/lessonLinks.ts';
import { useBrowser } from '../support/browser.js';
import { control, idle, openLink, reduceMotion, skipWarmUp } from '../support/page.js';
import { canvasOf, DECKS, isSame, part, shareOf } from '../support/pictures.js';

const session = useBrowser();
const SIZES = [
  [1280, 720],
  [960, 540],
  [390, 844],
  [844, 390],
];
const wipe = 'strategy=standard&strategy=reversed-float&layout=wipe';
const LINKS = [
  ...LESSON_LINKS.map((_, i) => `lesson=${i + 1}`),
  ...VIEW_NAMES.map((view) => `view=${view}`),
  `view=skyline&${wipe}`,
  `view=skyline&${wipe}&overlay=precision`,
  'view=telescope&strategy=fragment-log&strategy=fitted&layout=grid',
];

/** In the page: the cards, labels and controls that overlap or leave the screen. What a card scrolls is judged within that card. */
function findFaults() {
  const selector = '.card, .lil-root, button, select, input, .handle .tab';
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
    for (const other of parts.slice(i + 1)) {
      const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
      const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
      if (across > slack && down > slack && scroller === other.scroller && !node.contains(other.node))
        faults.push(`${nameOf(node)} overlaps ${nameOf(other.node)}`);
    }
  }
  return { faults, count: parts.length };
}

describe.each(SIZES)('at %i×%i', (width, height) => {
  test('no two controls overlap, and none leaves the screen', async () => {
    const page = await session.open('app:', { width, height, hasTouch: width < 900, prepare: reduceMotion });
    await skipWarmUp(page);
    const faults = [];
    const check = async (name) => {
      const drawn = await page.evaluate(
        () => (window.planetDepth.loop.repaint(), window.planetDepth.loop.frames),
      );
      await page.waitForFunction((frames) => window.planetDepth.loop.frames > frames, {}, drawn);
      await page.evaluate(() => Promise.all(document.getAnimations().map((each) => each.finish())));
      const found = await page.evaluate(findFaults);
      expect(found.count).toBeGreaterThan(3);
      faults.push(...found.faults.map((fault) => `${name}: ${fault}`));
    };
    await idle(page);
    await check('the opening');
    for (const link of LINKS) {
      await openLink(page, link);
      if (link.startsWith('lesson')) await page.waitForSelector('#lesson h2');
      await check(link);
    }
    await page.evaluate(() => window.planetDepth.store.open('view=skyline'));
    await control(page, 'View');
    await new Promise((resolve) => setTimeout(resolve, 500));
    await check('the panel unfolded');
    expect(faults).toEqual([]);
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
