import { readFileSync } from 'node:fs';
import { afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { chartData } from '../../../src/app/compare/chartData.ts';
import { chartSvg } from '../../../src/app/compare/chartSvg.ts';
import { colourOf } from '../../../src/app/compare/lineStyles.ts';
import { linkIn } from '../../../src/app/state/pngState.ts';
import { textOf, useBrowser } from '../../support/browser.js';
import { downloadOf, goTo, press, setState, skipWarmUp } from '../../support/page.js';
import { decode, fromDataUrl, shareOf } from '../../support/pictures.js';

const session = useBrowser();
/** With no planet to build. */
const LINK = 'view=blueprint&strategy=fragment-log&strategy=w-buffer&layout=wipe&chart=absolute';

describe('the lab, on a phone', () => {
  let page;
  beforeAll(async () => {
    page = await session.open(`app:?${LINK}`, { width: 390, height: 844 });
    await skipWarmUp(page);
    await page.waitForSelector('#lab header');
  });
  beforeEach(() => goTo(page, LINK));
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));

  const showTab = (name) => page.click(`#lab header button::-p-text(${name})`);
  const table = () => textOf(page, '#lab .advice');
  const answered = () => page.waitForSelector('::-p-text(do it on this device)');
  async function typeGap(text) {
    await page.$eval('#lab [name=gap]', (input) => (input.focus(), input.select()));
    await page.keyboard.type(text);
  }

  test('the advice fits the screen, and goes when its question changes or is refused', async () => {
    await showTab('Advice');
    await typeGap('10 cm\n');
    await answered();
    const cutOff = await page.$$eval(
      '#lab .advice td',
      (cells) =>
        cells.filter(
          (cell) => cell.getBoundingClientRect().right > cell.closest('#lab').getBoundingClientRect().right,
        ).length,
    );
    expect(cutOff).toBe(0);
    await setState(page, { near: 1 });
    expect(await table()).toBe('');
    await press(page, 'Measure');
    await answered();
    await typeGap('wide');
    expect(await table()).toBe('');
    await page.keyboard.press('Enter');
    await page.waitForSelector('#lab ::-p-text(is not a distance)');
    expect(await table()).toBe('');
  });

  test('a question that is asked during another measurement is answered after it', async () => {
    await showTab('Advice');
    await typeGap('3 m');
    await page.$$eval('#lab button', (buttons) => {
      for (const label of ['Probe this GPU', 'Measure'])
        buttons.find((each) => each.textContent === label).click();
    });
    await answered();
    expect(await table()).toMatch(/fragment-log\S*✓ yes/);
  });

  test('the probe’s dots go with their line, and its conclusion with the dots', async () => {
    const colour = Buffer.from(colourOf('fragment-log').slice(1), 'hex');
    const isFirstColour = (...rgb) => rgb.every((value, i) => Math.abs(value - colour[i]) < 20);
    const inFirstColour = async () =>
      shareOf(fromDataUrl(await page.$eval('#lab canvas', (canvas) => canvas.toDataURL())), isFirstColour);
    const switchLine = () => page.click('.u-legend ::-p-text(fragment-log)');
    await showTab('Chart');
    await press(page, 'Probe this GPU');
    await page.waitForSelector('[aria-disabled]', { hidden: true });
    const conclusion = await page.waitForSelector('::-p-text(Dots are the smallest gap)');
    await switchLine();
    await expect.poll(inFirstColour).toBe(0);
    await setState(page, { chart: 'relative' });
    await switchLine();
    await expect.poll(inFirstColour).toBeGreaterThan(0);
    expect(await conclusion.isVisible()).toBe(true);
    await setState(page, { near: 1 });
    expect(await conclusion.isVisible()).toBe(false);
  });

  test('it saves the command line’s figure, of the lines that are switched on', async () => {
    const save = async (label) =>
      readFileSync(await downloadOf(page, () => page.click(`#lab button::-p-text(${label})`)));
    const switchLine = () => page.click('.u-legend ::-p-text(w-buffer)');
    await showTab('Chart');
    await setState(page, { near: 2, far: 5e4 });
    await page.select('#lab [name=theme]', 'dark');
    await switchLine();
    const [svg, png] = [await save('SVG'), await save('PNG')];
    await switchLine();
    expect(String(svg)).toBe(
      chartSvg(chartData([{ spec: 'fragment-log', near: 2 }], { far: 5e4 }), { theme: 'dark' }),
    );
    expect(decode(png).width).toBeGreaterThan(1800);
    expect(linkIn(png, 'the chart')).toContain('near=2');
  });

  test('with a near for each pane, each curve has its pane’s', async () => {
    await showTab('Chart');
    await goTo(page, 'view=blueprint&strategy=standard&strategy=standard&near=0.1&near=10&chart=absolute');
    const csv = readFileSync(await downloadOf(page, () => page.click('#lab button::-p-text(CSV)')), 'utf8');
    const [, first, second] = csv
      .split('\r\n')
      .find((row) => parseFloat(row) > 1000)
      .split(',');
    expect(first / second).toBeCloseTo(100, 0);
    expect(await textOf(page, '.u-legend')).toMatch(/standard, near 10 cm.*standard, near 10 m/);
  });

  test('in the lesson the crosshair is in the middle of the picture', async () => {
    await showTab('Chart');
    await goTo(page, 'lesson=12&drift=false&chart=absolute');
    await page.waitForSelector('#lesson h2');
    const [engine, crosshair] = await page.$$eval('#canvas, #crosshair', (nodes) =>
      nodes.map((node) => node.getBoundingClientRect()).map(({ top, height }) => top + height / 2),
    );
    expect(crosshair).toBeCloseTo(engine, 0);
  });
});
