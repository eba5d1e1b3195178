import { checkNeed } from '../app/compare/advise.js';
import { probeDistances } from '../app/compare/probeDistances.js';
import { parseDistanceIn } from '../app/state/state.js';
import { precisionModel, STRATEGY_NAMES } from '../library/lean.js';
import { InputError } from '../common/InputError.js';
import { formatDistance, formatSetting } from '../common/units.js';
import type { BrowserOptions } from './launch.js';
import { isAuto, readDistance, readRange, type RangeOptions } from './rangeOptions.js';
import { orElse, printJson, table } from './table.js';
import { withHeadlessApp } from './withHeadlessApp.js';

type Options = RangeOptions & BrowserOptions & { readonly json?: boolean };

export async function probe(options: Options & { strategy?: string[]; at?: string[] }): Promise<void> {
  const range = readRange(options);
  const strategies = options.strategy ?? [...STRATEGY_NAMES];
  const reach = Math.max(...strategies.map((spec) => precisionModel(spec, range).curve.far));
  const distances = options.at?.map(readDistance) ?? probeDistances(range);
  const outside = distances.findIndex((distance) => distance < range.near || distance > reach);
  if (outside >= 0) {
    throw new InputError(
      `--at "${options.at?.[outside]}" must lie between near (${formatSetting(range.near)}) and far (${formatSetting(range.far)}).`,
    );
  }
  const result = await withHeadlessApp(options, async ({ headless, device }) => {
    console.error(`Probing ${device.renderer}…`);
    const runs = [];
    for (const group of isAuto(options) ? distances.map((distance) => [distance]) : [distances])
      runs.push(await headless.probe(strategies, readRange(options, group[0]), group));
    return { device: { ...device, formats: runs[0].formats }, rows: runs.flatMap(({ rows }) => rows) };
  });
  const substitutions = result.device.formats
    .filter(({ honoured }) => !honoured)
    .map(({ message }) => `Note: ${message}.`);
  if (options.json) {
    for (const note of substitutions) console.error(note);
    return printJson(result);
  }
  const lines = result.rows.map((row) => [
    row.strategy,
    formatDistance(row.distance),
    orElse(row.predicted, 'none left'),
    orElse(row.measured, 'never'),
  ]);
  console.log(
    [
      result.device.renderer,
      ...substitutions,
      '',
      table([['strategy', 'distance', 'predicted', 'measured'], ...lines]),
    ].join('\n'),
  );
}

export async function advise(options: Options & { gap: string; at: string }): Promise<void> {
  const need = {
    ...readRange(options, readDistance(options.at)),
    gap: parseDistanceIn('--gap', options.gap, 1e-9, 1e15),
    distance: readDistance(options.at),
  };
  checkNeed(need);
  const result = await withHeadlessApp(options, async ({ headless, device }) => ({
    device,
    rows: await headless.advise(need),
  }));
  if (options.json) return printJson(result);
  const lines = result.rows.map((row) => [
    row.strategy,
    row.separates ? 'yes' : 'no',
    orElse(row.measured, 'never'),
    row.costs.join('; ') || 'nothing',
  ]);
  console.log(
    `${formatDistance(need.gap)} at ${formatDistance(need.distance)} on ${result.device.renderer}\n`,
  );
  console.log(table([['strategy', 'separates', 'smallest gap', 'gives up'], ...lines]));
}
