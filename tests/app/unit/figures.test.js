import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { planCapture } from '../../../src/cli/capturePlan.ts';
import { precision } from '../../../src/cli/precision.ts';
import { chartData, toCsv } from '../../../src/app/compare/chartData.ts';
import { chartSvg } from '../../../src/app/compare/chartSvg.ts';
import { colourOf, lineStyles } from '../../../src/app/compare/lineStyles.ts';
import { STRATEGY_NAMES, STRATEGY_PATHS } from '../../../src/library/strategies/index.ts';
import { TruePixels } from '../../../src/app/truth/TruePixels.ts';
import { Verdict } from '../../../src/app/truth/types.ts';
import { cli, scratch } from '../../support/cli.js';

const chartOf = (specs, { near, ...options } = { near: 0.1, far: 2e8 }) =>
  chartData(
    specs.map((spec) => ({ spec, near })),
    options,
  );

describe('lines', () => {
  const stylesOf = (...specs) =>
    lineStyles(
      specs,
      1,
      chartOf(specs).series.map(({ steps }) => steps),
    );

  test('each strategy has a colour of its own, whatever its options and its company', () => {
    expect(new Set(STRATEGY_NAMES.map(colourOf)).size).toBe(STRATEGY_NAMES.length);
    expect(stylesOf('fitted', 'standard:d16').map(({ colour }) => colour)).toEqual(
      ['fitted', 'standard'].map(colourOf),
    );
  });

  test('no two of Early-Z’s look alike', () => {
    const looks = lineStyles(STRATEGY_PATHS, 1).map((style) => JSON.stringify(style));
    expect(new Set(looks).size).toBe(STRATEGY_PATHS.length);
  });

  test('one that lies under another is wider, and one that only crosses it is not', () => {
    const [under, between, top, crossing] = stylesOf('vertex-log', 'fragment-log', 'hybrid-log', 'w-buffer');
    expect(under.width).toBeGreaterThan(between.width + 1);
    expect(between.width).toBeGreaterThan(top.width + 1);
    expect([top.width, crossing.width]).toEqual([1, 1]);
  });

  test('one that lies under another of its colour has the dashes', () => {
    const [under, top] = stylesOf('standard', 'standard:d32f');
    expect(under.width).toBeGreaterThan(top.width);
    expect(under.dash.length).toBeGreaterThan(0);
    expect(top.dash).toEqual([]);
  });
});

describe('the chart', () => {
  function write(options) {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    try {
      precision({ strategy: ['standard'], ...options });
    } finally {
      log.mockRestore();
    }
    return readFileSync(options.chart, 'utf8');
  }

  test('the command writes it with no browser, and it states near, far and formats', async () => {
    const chart = join(scratch(), 'new', 'chart.svg');
    const { code } = await cli('precision', '--chart', chart, '--theme', 'dark', '--near', '1in');
    const svg = readFileSync(chart, 'utf8');
    expect(code).toBe(0);
    for (const words of [
      'Near 2.54 cm, far 200,000 km',
      '24-bit integer',
      '32-bit float',
      '#0d1117',
      ...STRATEGY_NAMES,
    ])
      expect(svg).toContain(words);
  });

  test('w-buffer’s even step is drawn level, at its place between the labels', () => {
    // 16 bits over 65,535 m are steps of 1 m.
    const svg = chartSvg(chartOf(['w-buffer:d16', 'standard:d16'], { near: 1, far: 65536 }), {
      theme: 'light',
    });
    const [, path] = new RegExp(`d="([^"]*)" fill="none" stroke="${colourOf('w-buffer')}"`).exec(svg);
    const [, gridLine] = /d="M\S+ (\S+)h[^\n]*\n[^\n]*"end">1 m</.exec(svg);
    expect(new Set(path.match(/(?<= )[\d.]+/g))).toEqual(new Set([gridLine]));
  });

  test.each([
    [{ near: 'auto' }, 'Near auto'],
    [{ far: '12345km' }, 'far 12,345 km'],
    [{ bits: '8' }, '8-bit integer'],
    [{ near: '2', far: '2.1' }, 'far 2.1 m'],
  ])('it can be drawn with %o', (options, words) => {
    const svg = write({ chart: join(scratch(), 'a.svg'), ...options });
    expect(svg).toContain(words);
    expect(svg).not.toMatch(/NaN|Infinity/);
  });

  test('a device’s name stays text, and its swapped formats are noted', () => {
    const measured = {
      renderer: '<b>&',
      dots: [{ label: 'standard', distance: 10, gap: 1e-4 }],
      swaps: ['d24 is a float'],
    };
    expect(chartSvg(chartOf(['standard']), { theme: 'light', measured })).toMatch(
      /&#60;b&#62;&#38;[^]*Note: d24 is a float/,
    );
  });

  test('each curve has its own near, in the figure and in the CSV', () => {
    const data = chartData(
      [0.1, 1000, 0.1].map((near) => ({ spec: 'standard', near })),
      { far: 1e8, bits: 16 },
      [1e4],
    );
    const [heading, ...rows] = toCsv(data, false)
      .trim()
      .split('\r\n')
      .map((row) => row.split(','));
    expect(heading.slice(1)).toEqual(
      [0.1, 1000].map((near) => `standard step (m) [16-bit integer | near ${near} m | far 100000000 m]`),
    );
    // Baker's z² / (near · 2^bits).
    expect(Number(rows.find(([distance]) => distance === '10000')[2])).toBeCloseTo(1.526, 2);
    expect(rows[0][2]).toBe('');
    expect(chartSvg(data, { theme: 'light' })).toMatch(/standard, near 1 km[^]*standard, near 10 cm/);
  });

  test('it replaces only a chart that nobody has changed', () => {
    const folder = scratch({ 'mine.svg': '<svg/>' });
    const [chart, mine] = ['a.svg', 'mine.svg'].map((name) => join(folder, name));
    write({ chart });
    const edited = write({ chart, near: '7' }).replace('Near 7 m', 'Mine');
    writeFileSync(chart, edited);
    for (const path of [chart, mine]) expect(() => write({ chart: path })).toThrow(/is in the way/);
    expect([chart, mine].map((path) => readFileSync(path, 'utf8'))).toEqual([edited, '<svg/>']);
    expect(edited).toContain('Mine');
    expect(readdirSync(folder).sort()).toEqual(['a.svg', 'mine.svg']);
  });

  test.each([
    ['a.png', {}, /must name an SVG/],
    ['file/a.svg', {}, /needs a folder/],
    ['a.svg', { theme: 'blue' }, /"blue".*light, dark/],
    ['a.svg', { json: true }, /--chart or --json/],
  ])('%s with %o is refused', (name, options, message) => {
    const folder = scratch({ file: '' });
    expect(() => write({ chart: join(folder, name), ...options })).toThrow(message);
    expect(readdirSync(folder)).toEqual(['file']);
  });

  test('without one, the last --strategy counts', async () => {
    const { stdout } = await cli(...'precision --strategy standard --strategy=w-buffer --json'.split(' '));
    expect(JSON.parse(stdout).strategy).toBe('w-buffer');
  });
});

test('a capture takes a strategy twice only if its nears differ', async () => {
  const filesFor = async (...near) => {
    const plan = await planCapture({ size: '8x8', view: ['street'], strategy: ['fitted', 'fitted'], near });
    return plan.strategies.map(({ file }) => file);
  };
  expect([await filesFor('1'), await filesFor('1', 'auto')]).toEqual([['fitted'], ['fitted', 'fitted-2']]);
});

test('a true pixel comes from a picture that has it right in every layer, or else is marked', () => {
  const { right, wrongOrder, missing, coplanar } = Verdict;
  const truth = new TruePixels(1, 4, [9, 9, 9, 9]);
  const offer = (shade, ...layers) => truth.offer(new Uint8ClampedArray(16).fill(shade), layers);
  offer(1, [right, right, coplanar, missing], [right, wrongOrder, right, right]);
  offer(2, [wrongOrder, right, wrongOrder, wrongOrder]);
  expect([...truth.colours.filter((_, i) => i % 4 === 0)].reverse()).toEqual([1, 2, 1, 9]);
  expect([truth.unknown, truth.undecidable]).toEqual([0.25, 0.25]);
});
