import { join } from 'node:path';
import { SWEEP_ALTITUDES, SWEEP_FOV, sweepPose } from '../app/camera/sweep.js';
import { isBarelySeen } from '../app/truth/Score.js';
import { formatShare, formatDistance, formatSetting } from '../common/units.js';
import { STRATEGY_NAMES } from '../library/lean.js';
import { formatPose, readLinkStrictly } from '../app/state/link.js';
import { checkState, FIELDS } from '../app/state/state.js';
import { parseSize } from './capturePlan.js';
import { addTiles, checkTiles, tilesProgress } from './userContent.js';
import type { BrowserOptions } from './launch.js';
import { OutputFolder } from './output/OutputFolder.js';
import { Progress } from './Progress.js';
import type { RangeOptions } from './rangeOptions.js';
import { printJson, table } from './table.js';
import { findTilesFiles } from './tilesFiles.js';
import { withHeadlessApp } from './withHeadlessApp.js';

export const SWEEP_SIZE = '640x360';
const FILES = { chart: 'sweep.png', strip: 'sweep-strip.png', table: 'sweep.csv' };

interface SweepOptions extends BrowserOptions, RangeOptions {
  readonly strategy?: string[];
  readonly tiles?: string;
  readonly fov?: string;
  readonly quality: string;
  readonly size: string;
  readonly out: string;
  readonly json?: boolean;
}

interface Row {
  readonly altitude: number;
  readonly strategy: string;
  /** Null where there was nothing to judge. */
  readonly wrong: number | null;
  readonly flicker: number | null;
  /** With a tileset. */
  readonly coverage?: number;
}

export async function sweep(options: SweepOptions): Promise<void> {
  const [width, height] = parseSize(options.size);
  const files = options.tiles === undefined ? null : await findTilesFiles(options.tiles);
  const link = new URLSearchParams({
    ...(files ? { view: 'tiles', tiles: files.name } : { view: 'street' }),
    fov: String(SWEEP_FOV),
  });
  for (const key of ['near', 'far', 'fov', 'quality'] as const)
    if (options[key] !== undefined) link.set(key, options[key]);
  const state = readLinkStrictly(link);
  const specs = [
    ...new Set((options.strategy ?? STRATEGY_NAMES).flatMap((text) => FIELDS.strategy(text, state))),
  ];
  for (const spec of specs) checkState({ ...state, strategy: [spec] });
  const out = new OutputFolder(options.out, Object.values(FILES), { series: /^sweep(-strip)?\.(png|csv)$/ });

  const rows: Row[] = [];
  const result = await withHeadlessApp(options, async (session) => {
    const { headless, device } = session;
    if (files) await addTiles(session, files);
    const climb = await headless.startSweep(specs, width, height);
    const progress = new Progress(SWEEP_ALTITUDES.length, () => tilesProgress(session));
    for (const altitude of SWEEP_ALTITUDES) {
      const stop = files ? await headless.sweepContent(String(link), width / height, altitude) : null;
      link.set('camera', formatPose(stop?.camera ?? sweepPose(altitude)));
      if (stop) link.set('turn', String(stop.turn));
      if (stop && options.fov === undefined) link.set('fov', String(stop.fov));
      const figures = await progress.step(formatDistance(altitude), 1, () =>
        climb.addStop(String(link), altitude),
      );
      rows.push(...figures.map((each, i) => ({ altitude, strategy: specs[i], ...each })));
    }
    const near = state.near === 'auto' ? 'auto' : formatSetting(state.near);
    const tiles = await headless.tilesReport();
    const title = `Wrong pixels from ${tiles ? '1 m' : 'the street'} to 100,000 km${tiles?.faults.length ? ' (incomplete)' : ''}`;
    const lens = tiles && options.fov === undefined ? 'lens that keeps it in frame' : `${state.fov}° lens`;
    const caption = `Over ${tiles?.name ?? 'the city'} with a ${lens}; near ${near}, far ${formatSetting(state.far)}; ${width}×${height}`;
    return { device, tiles, ...(await climb.pictures(title, caption)) };
  });
  const columns = [
    'altitude',
    'strategy',
    'wrong',
    'flicker',
    ...(files ? (['coverage'] as const) : []),
  ] as const;
  out.write(FILES.chart, result.chart);
  out.write(FILES.strip, result.strip);
  out.write(
    FILES.table,
    [columns, ...rows.map((row) => columns.map((key) => row[key]))]
      .map((cells) => `${cells.join()}\r\n`)
      .join(''),
  );

  const lines = SWEEP_ALTITUDES.map((altitude) => [
    formatDistance(altitude),
    ...rows
      .filter((row) => row.altitude === altitude)
      .map(({ wrong }) => (wrong === null ? '–' : formatShare(wrong))),
  ]);
  const { device, tiles } = result;
  if (options.json) printJson({ device, size: { width, height }, tiles, rows });
  else console.log(table([['wrong at', ...specs], ...lines]));
  out.publish();
  if (!options.json) console.log(`\n${join(options.out, FILES.chart)}`);
  const unseen = new Set(
    rows.filter(({ coverage = 1 }) => isBarelySeen(coverage)).map(({ altitude }) => altitude),
  );
  if (unseen.size > 0)
    console.error(
      `${tiles?.name} covers next to nothing from ${[...unseen].map((each) => formatDistance(each)).join(', ')}, so those figures say little.`,
    );
  checkTiles(tiles);
}
