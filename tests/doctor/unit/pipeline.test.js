import { Mesh, MeshBasicMaterial, PerspectiveCamera, PlaneGeometry, Scene, Vector3 } from 'three';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { buildReport } from '../../../src/doctor/node/buildReport.ts';
import { findingsOf } from '../../../src/doctor/node/findings.ts';
import { forecastFor } from '../../../src/doctor/node/forecast.ts';
import { closePlacesIn } from '../../../src/doctor/page/closePlaces.ts';
import { formatPlace } from '../../../src/doctor/page/source/Sources.ts';
import { NO_CURES } from '../../../src/doctor/node/tryCures.ts';
import { rankFights } from '../../../src/doctor/page/detect.ts';
import { diagnosisOf } from '../../../src/doctor/page/diagnosisOf.ts';
import { pairKey } from '../../../src/doctor/page/findCandidates.ts';
import { dilate, harmOf } from '../../../src/doctor/page/harm.ts';
import { Snapshot } from '../../../src/doctor/page/Snapshot.ts';
import { trialOf } from '../../../src/doctor/page/tryCure.ts';
import { withCure } from '../../../src/doctor/page/withCure.ts';
import { answersFor, MAX_DESCRIBED } from '../../../src/doctor/schema.ts';

const SIZE = { width: 10, height: 10 };
const inspector = { size: SIZE, renderer: {} };
const pass = { scene: new Scene(), camera: new PerspectiveCamera() };
const plain = new MeshBasicMaterial();
const FACTS = { near: 0.1, far: 1e3, nearest: 5, farthest: 500, isPerspective: true, canMovePlanes: true };

function pairOf(material = plain) {
  const objects = [new Mesh(undefined, material), new Mesh(undefined, plain)];
  pass.scene.add(...objects);
  return objects;
}

function fightOf(share, objects = pairOf(), cause = 'precision') {
  const names = objects.map(({ id }) => `mesh ${id}`);
  const rest = {
    gap: 0.05,
    distance: 400,
    step: 0.1,
    jitter: null,
    isBuried: false,
    isDuplicate: false,
    lift: null,
  };
  return { objects, pixels: [0, 1], overlap: [0, 1], fight: { objects: names, share, cause, ...rest } };
}

function analysisOf(findings, { alternateCamera = null, steady = [], shown = new Map() } = {}) {
  const facts = {
    ...FACTS,
    depth: 'standard',
    format: 'd24',
    library: 'possible',
    takesLogarithm: true,
    hasDepthTexture: false,
  };
  const pose = { position: [0, 0, 9], target: [0, 0, 0] };
  return {
    inspector,
    alternateCamera,
    views: [{ pass, facts, pose, findings, steady, shown, skipped: [], crowded: [] }],
  };
}

function diagnose(...analyses) {
  const detection = { analyses, ...rankFights(analyses), vantages: [], unexamined: [], notes: [] };
  return diagnosisOf(
    detection,
    { labelOf: () => 'canvas, 10×10' },
    { of: async () => ({ source: null, callers: [] }) },
  );
}

describe('detecting', () => {
  test.each([
    [1, true],
    [4, false],
    [50, false],
  ])('a user’s camera %d from a surface, beside the page’s at 5, is a close-up: %s', async (nearest, is) => {
    const vantage = { way: 'given', degrees: 0, distance: 9 };
    const given = analysisOf([], { alternateCamera: { vantage, known: new Set() } });
    given.views[0].facts.nearest = nearest;
    const { views } = await diagnose(analysisOf([fightOf(0.2)]), given);
    expect(views[0]).toMatchObject({ nearest: Math.min(nearest, 5), hasCloseUp: is });
  });

  test('fights on screen come first, and a known pair is not found again from another camera', () => {
    const [small, large, unseen] = [fightOf(0.01), fightOf(0.2), fightOf(0.9)];
    const alternateCamera = {
      vantage: { degrees: 0, distance: 9 },
      known: new Set([pairKey(small.objects)]),
    };
    const { fights } = rankFights([
      analysisOf([unseen, fightOf(0.5, small.objects)], { alternateCamera }),
      analysisOf([small, large]),
    ]);
    expect(fights.map(({ fight }) => fight.share)).toEqual([0.2, 0.01, 0.9]);
  });

  test('after the ten largest, one fight is described for each other pair of materials', () => {
    const alike = Array.from({ length: 20 }, (_, i) => fightOf(0.5 - i / 100));
    const odd = new MeshBasicMaterial();
    const { described } = rankFights([
      analysisOf([...alike, fightOf(0.002, pairOf(odd)), fightOf(0.001, pairOf(odd))]),
    ]);
    expect(described.map(({ fight }) => fight.share)).toEqual([
      ...alike.slice(0, 10).map(({ fight }) => fight.share),
      0.002,
    ]);
  });

  test('a diagnosis passes the schema unchanged, and numbers a shared object once', async () => {
    const [floor, rug] = pairOf();
    const diagnosis = await diagnose(
      analysisOf([fightOf(0.2, [rug, floor]), fightOf(0.1, [pairOf()[0], floor])]),
    );
    expect(diagnosis.fights.map(({ members }) => members)).toEqual([
      [0, 1],
      [2, 1],
    ]);
    expect(v.parse(answersFor((text) => text).diagnose, diagnosis)).toEqual(diagnosis);
  });
});

describe('a page’s answer', () => {
  const { diagnose: schema } = answersFor((text) => text.replaceAll('s3cret', 'KEY'));

  test('loses its keys, its unknown fields and all past the limits', async () => {
    const honest = await diagnose(analysisOf([fightOf(0.2)]));
    const fights = Array(1000).fill({ ...honest.fights[0], share: 7 });
    const parsed = v.parse(schema, {
      ...honest,
      fights,
      more: 1,
      notes: [`${'x'.repeat(396)}s3cret and more`],
    });
    expect(parsed).not.toHaveProperty('more');
    expect(parsed.fights.map(({ share }) => share)).toEqual(Array(MAX_DESCRIBED).fill(1));
    expect(parsed.notes).toEqual([`${'x'.repeat(396)}KEY `]);
  });

  test.each([{ view: 1 }, { members: [0, 2] }, { members: [] }, { gap: Infinity }, { cause: 'ghosts' }])(
    'is refused with %j in a fight',
    async (change) => {
      const honest = await diagnose(analysisOf([fightOf(0.2)]));
      expect(v.safeParse(schema, { ...honest, fights: [{ ...honest.fights[0], ...change }] }).success).toBe(
        false,
      );
    },
  );
});

describe('trying a cure', () => {
  test('what is left counts under its first cause, steady or not, and a new fight under its own', () => {
    const [gone, settled] = [fightOf(0.3), fightOf(0.2)];
    const before = analysisOf([gone, settled]);
    const after = analysisOf([fightOf(0.01, pairOf(), 'jitter')], {
      steady: [fightOf(0.1, settled.objects, 'coplanar'), fightOf(0.4, pairOf(), 'coplanar')],
    });
    expect(trialOf(rankFights([before]), [{ before, after, harmedPixels: 5 }])).toEqual({
      shares: [0, 0.1],
      left: { jitter: 0.01, precision: 0.1, coplanar: 0 },
      harmedPixels: 5,
      changedElsewhere: 0.05,
    });
  });

  test('harm is a visible change outside the fights, or the loss of the object that should show', () => {
    const fight = fightOf(0.3);
    const showing = (pixels) => ({ shown: new Map([[fight.objects[0], pixels]]) });
    const picture = { ...SIZE, pixels: new Uint32Array(100) };
    const mayChange = dilate(
      Uint8Array.from({ length: 100 }, (_, at) => Number(at === 55)),
      10,
      1,
    );
    const baseline = { analysis: analysisOf([fight], showing(40)), hiding: [], picture, mayChange };
    const cured = {
      ...SIZE,
      pixels: Object.assign(new Uint32Array(100), { 44: 255, 66: 255, 57: 255, 0: 4 }),
    };
    expect(harmOf(baseline, analysisOf([], showing(40)), cured)).toBe(1);
    expect(harmOf(baseline, analysisOf([], showing(10)), picture)).toBe(30);
  });

  test('the page is as it was afterwards, even if the trial throws', () => {
    const objects = pairOf();
    const before = objects.map((object) =>
      JSON.stringify([object.position, object.renderOrder, object.material]),
    );
    const changes = [
      { kind: 'offset', object: 0, factor: -1, units: -4 },
      { kind: 'offset', object: 1, factor: -2, units: -8 },
      { kind: 'lift', object: 0, by: [0, 1, 0] },
      { kind: 'lower', object: 1 },
    ];
    const trial = () => {
      throw new Error(`lifted to ${objects[0].position.y}`);
    };
    expect(() => withCure(changes, { objects }, trial)).toThrow('lifted to 1');
    expect(
      objects.map((object) => JSON.stringify([object.position, object.renderOrder, object.material])),
    ).toEqual(before);
  });

  test('a snapshot restores a vector in place, and can be undone in turn', () => {
    const owner = { position: new Vector3(1, 2, 3), visible: true };
    const { position } = owner;
    const snapshot = new Snapshot().add(owner, 'position', 'missing').set(owner, { visible: false });
    position.x = 9;
    const later = snapshot.restore();
    expect(owner).toStrictEqual({ position: new Vector3(1, 2, 3), visible: true });
    expect(owner.position).toBe(position);
    later.restore();
    expect(owner).toStrictEqual({ position: new Vector3(9, 2, 3), visible: false });
  });
});

test('the report lists the ten largest fights of all iframes, and counts the rest', async () => {
  const diagnoses = await Promise.all(
    [0, 1].map((odd) =>
      diagnose(analysisOf(Array.from({ length: 8 }, (_, i) => fightOf((2 * i + odd + 1) / 100)))),
    ),
  );
  const findings = findingsOf(
    diagnoses.map((diagnosis) => ({ diagnosis })),
    { foreign: [], unreached: 1 },
  );
  const report = buildReport(findings, NO_CURES, { device: { clipControl: true, storedAs: {} }, moments: 1 });
  expect(report.fights.map(({ share }) => Math.round(100 * share))).toEqual([
    16, 15, 14, 13, 12, 11, 10, 9, 8, 7,
  ]);
  expect(report.notes[0]).toMatch(/^Those are the largest of 16 pairs/);
  expect(report.unexamined).toEqual(['1 of the page’s iframes could not be reached.']);
  expect(report.prescription).toBe(null);
});

test('a snapshot never writes to a material that is an accessor', () => {
  const written = [];
  const label = Object.create({
    get material() {
      return [plain];
    },
    set material(value) {
      written.push(value);
    },
  });
  const snapshot = new Snapshot().add(label, 'material').set(label, { material: 'ours' });
  expect(label.material).toBe('ours');
  snapshot.restore().restore();
  expect(label.material).toEqual([plain]);
  expect(written).toEqual([]);
});

test('the forecast is where the step reaches each gap', () => {
  const view = { ...FACTS, far: 1e3, depth: 'standard', format: 'd24' };
  expect(forecastFor(view).map(({ distance }) => distance)).toEqual([41, 290, null]);
  expect(forecastFor({ ...view, depth: 'logarithmic' })[1]).toEqual({
    near: 0.1,
    depthBits: 24,
    gap: 0.05,
    distance: null,
  });
});

test('a road is a close place, and a roof is none', () => {
  const flat = (width, length, ...at) => {
    const mesh = new Mesh(new PlaneGeometry(width, length).rotateX(-Math.PI / 2));
    mesh.position.set(...at);
    return mesh;
  };
  const scene = new Scene().add(
    flat(4000, 4000, 0, 0, 0),
    flat(12, 2000, -1500, 0.05, 0),
    flat(12, 12, 0, 9, 0),
  );
  scene.updateMatrixWorld();
  expect(closePlacesIn(scene)).toMatchObject([
    { point: { x: expect.closeTo(-1500, -1) }, width: 12, gap: expect.closeTo(0.05) },
  ]);
});

test.each([
  ['http://localhost:5173/src/main.js?t=1', 'src/main.js:3'],
  ['http://localhost:5173/', 'index.html:3'],
  ['webpack://my-app/./src/index.js?', 'src/index.js:3'],
  ['webpack-internal:///(app-pages-browser)/./app/(main)/page.js', 'app/(main)/page.js:3'],
  ['/home/someone/game/src/scene/Roads.jsx', 'src/scene/Roads.jsx:3'],
])('a line of %s is %s', (url, expected) => expect(formatPlace({ url, line: 3 })).toBe(expected));
