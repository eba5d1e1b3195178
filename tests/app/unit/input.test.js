import fc from 'fast-check';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { readLink, writeLink } from '../../../src/app/state/link.ts';
import { linkIn, withLink } from '../../../src/app/state/pngState.ts';
import { checkState, defaultState, FIELDS } from '../../../src/app/state/state.ts';
import { VIEW_NAMES } from '../../../src/app/camera/views.ts';
import { formatSpec, parseSpec } from '../../../src/library/lean.ts';
import { STRATEGY_NAMES } from '../../../src/library/strategies/index.ts';
import { InputError } from '../../../src/common/InputError.ts';
import { formatDistance, parseDistance } from '../../../src/common/units.ts';

const SEEDED = { seed: 2009, numRuns: 2000 };

describe('distances', () => {
  test.each([
    ['205km', 205e3],
    ['1e8', 1e8],
    ['2.54 cm', 0.0254],
    ['1in', 0.0254],
    [' 3 FT ', 0.9144],
    ['.5mm', 0.0005],
    ['1E5 km', 1e8],
    ['100 000 km', 1e8],
    ['100\u202f000\u00a0km', 1e8],
    ['1,000,000', 1e6],
    ['1,500.5', 1500.5],
    ['2,54 cm', 0.0254],
    ['0,125', 0.125],
    ['12 µm', 12e-6],
    ['2 metres', 2],
  ])('%j is %f m', (text, metres) => expect(parseDistance(text)).toBe(metres));

  test.each([
    ['1,500', /1500 or 1\.500/],
    ['1,234 km', /1234 or 1\.234/],
    ['1,500 m', /1500 or 1\.500/],
    ['5 Mm', /megametres or millimetres/],
    ['3 parsecs', /unknown unit/],
    ['', /not a distance/],
    ['NaN', /not a distance/],
    ['0x10', /not a distance/],
    ['1.2.3', /not a distance/],
    ['1 2', /not a distance/],
    ['1e999', /too large/],
  ])('%j is refused', (text, message) => expect(() => parseDistance(text)).toThrow(message));

  test('whatever is printed can be typed back', () => {
    expect(['100,000 km', '1,500km', '12 nm'].map((text) => parseDistance(text))).toEqual([
      1e8, 1.5e6, 12e-9,
    ]);
    for (let power = -12; power < 15; power += 0.0137)
      expect(parseDistance(formatDistance(10 ** power)) / 10 ** power).toBeCloseTo(1, 1);
  });

  test('they print in a unit that suits', () => {
    expect([0.0281, 999.9, 205e3, 1e8, 1.2e-4].map(formatDistance)).toEqual([
      '2.81 cm',
      '1 km',
      '205 km',
      '100,000 km',
      '120 µm',
    ]);
  });
});

describe('specs', () => {
  test('any letter case and order gives one form', () => {
    expect(formatSpec(parseSpec('Fragment-LOG:C=1E-3:D16:curve=KEMEN'))).toBe(
      'fragment-log:d16:curve=kemen:c=0.001',
    );
    expect(formatSpec(parseSpec('reversed-float:d32f'))).toBe('reversed-float');
  });

  test.each([
    ['logarithmic', /"logarithmic".*standard, reversed-float/],
    ['standard:d8', /"d8".*d16, d24, d32f/],
    ['standard:c=1', /takes no options/],
    ['fragment-log:mirror=true', /"mirror".*curve, c, offset/],
    ['vertex-log:c=2', /curve=kemen/],
    ['vertex-log:curve=kemen:c=0', /c "0"/],
    ['standard:d16:d24', /two formats/],
    ['vertex-log:constructor=1', /"constructor"/],
  ])('%s is refused', (text, message) => expect(() => parseSpec(text)).toThrow(message));

  const words = [
    'd16',
    'd32f',
    'curve=kemen',
    'curve=ysaneya',
    'c=0.01',
    'c=-1',
    'offset=2',
    'mirror=true',
    'path=frag-depth',
    'infinite=true',
    '=',
    '',
  ];
  test('a random spec either parses, and survives being written, or names its fault', () => {
    const specs = fc.tuple(
      fc.constantFrom(...STRATEGY_NAMES),
      fc.array(fc.oneof(fc.constantFrom(...words), fc.string()), { maxLength: 3 }),
    );
    fc.assert(
      fc.property(specs, ([name, parts]) => {
        let spec;
        try {
          spec = parseSpec([name, ...parts].join(':'));
        } catch (error) {
          return error instanceof InputError && /["=]/.test(error.message);
        }
        expect(parseSpec(formatSpec(spec))).toEqual(spec);
      }),
      SEEDED,
    );
  });
});

describe('links', () => {
  test('the documented link is read, and written back as it was', () => {
    const link = '?view=telescope&strategy=standard&strategy=fragment-log:d16&layout=grid&overlay=errors';
    const { state, faults } = readLink(link);
    expect(faults).toEqual([]);
    expect(state).toMatchObject({
      strategy: ['standard', 'fragment-log:d16'],
      layout: 'grid',
      overlay: 'errors',
      fov: 0.01,
      near: 0.0254,
      far: 1e8,
    });
    expect(writeLink(state)).toBe(link);
  });

  test('a bad value is named, and the rest is kept', () => {
    const { state, faults } = readLink(
      'view=wall&strategy=nope&strategy=w-buffer&near=-1&far=5km&fov=NaN&camera=1,2,3,4,5',
    );
    expect(faults).toEqual([
      expect.stringContaining('fov "NaN"'),
      expect.stringContaining('near "-1"'),
      expect.stringContaining('"nope"'),
    ]);
    expect(state).toMatchObject({
      view: 'wall',
      strategy: ['w-buffer'],
      near: 0.1,
      far: 5000,
      fov: 65,
      camera: { latitude: 1, pitch: 5 },
    });
  });

  test('far at or before near is named', () => {
    const { state, faults } = readLink('near=10&far=10');
    expect(faults[0]).toMatch(/far 10 .*near \(10\)/);
    expect([state.near, state.far]).toEqual([10, 2e8]);
  });

  test.each(VIEW_NAMES)('a moved camera in %s keeps every bit', (view) => {
    const state = defaultState(view);
    state.camera.pitch += 1e-13;
    expect(readLink(writeLink(state))).toEqual({ state, faults: [] });
  });

  test('a random link gives a valid state, which a second reading leaves alone', () => {
    const likely = fc.constantFrom(
      '0',
      '1',
      '1e14',
      '-3',
      '2km',
      '1,500',
      'wall',
      'grid',
      'wipe',
      'errors',
      'fitted',
      'true',
      '90,180,1,0,-90',
      'vertex-log:curve=ysaneya:c=1e-9:offset=0',
    );
    const pairs = fc.array(
      fc.tuple(
        fc.constantFrom(...Object.keys(FIELDS), '__proto__'),
        fc.oneof(likely, likely, fc.string({ unit: 'binary' })),
      ),
      { maxLength: 12 },
    );
    fc.assert(
      fc.property(pairs, (given) => {
        const { state } = readLink(new URLSearchParams(given));
        checkState(state);
        expect(readLink(writeLink(state))).toEqual({ state, faults: [] });
      }),
      SEEDED,
    );
  });
});

describe('the state in a PNG', () => {
  const plain = PNG.sync.write(new PNG({ width: 3, height: 2 }));
  const saved = withLink(plain, '?view=wall&strategy=vertex-log');

  test('it is read back, and the file is still a PNG', () => {
    expect(linkIn(saved, 'a.png')).toBe('?view=wall&strategy=vertex-log');
    expect(PNG.sync.read(Buffer.from(saved)).width).toBe(3);
  });

  test('each kind of bad file is named', () => {
    expect(() => linkIn(plain, 'a.png')).toThrow(/"a\.png" holds no planet-depth state/);
    expect(() => linkIn(Buffer.from('hello'), 'a.png')).toThrow(/not a PNG/);
    expect(() => linkIn(saved.slice(0, 70), 'a.png')).toThrow(/damaged/);
    expect(() => linkIn(saved.with(80, 33), 'a.png')).toThrow(/damaged/);
  });
});
