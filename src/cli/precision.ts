import type { Command } from 'commander';
import { chartData } from '../app/compare/chartData.js';
import { chartSvg, THEMES } from '../app/compare/chartSvg.js';
import { formatSpec, parseSpec, precisionModel, STRATEGY_NAMES } from '../library/lean.js';
import { choose, InputError } from '../common/InputError.js';
import { formatDistance, parseNumber } from '../common/units.js';
import { writeChart } from './output/chartFile.js';
import { isAuto, readDistance, readRange, type RangeOptions } from './rangeOptions.js';
import { orElse, printJson, table } from './table.js';

interface Options extends RangeOptions {
  readonly strategy?: string[];
  readonly chart?: string;
  readonly theme?: string;
  readonly at?: string[];
  readonly bits?: string;
  readonly json?: boolean;
}

const PERCENTS = [0.01, 0.1, 1, 5, 10];

const readBits = ({ bits }: Options) => (bits === undefined ? undefined : parseNumber(bits, 'bits'));

export function precision(options: Options, command: Command): void {
  if (options.chart !== undefined) return saveChart(options.chart, options);
  if (options.theme !== undefined) throw new InputError('--theme goes with --chart.');
  printSteps(onlyStrategy(options, command), options);
}

/** As with any option that takes one value, the last of several `--strategy` flags counts. */
function onlyStrategy({ strategy = [] }: Options, command: Command): string {
  const flags = command.parent?.args.filter((word) => /^--strategy(=|$)/.test(word)) ?? [];
  if (strategy.length === 0) throw new InputError('Give a --strategy to print, or a --chart to write.');
  if (strategy.length > flags.length)
    throw new InputError(`Only --chart takes several strategies, but got ${strategy.join(', ')}.`);
  return strategy[strategy.length - 1];
}

function saveChart(path: string, options: Options): void {
  for (const option of ['at', 'json'] as const)
    if (options[option]) throw new InputError(`Give --chart or --${option}, not both.`);
  const theme = choose('theme', options.theme ?? THEMES[0], THEMES);
  const specs = (options.strategy ?? STRATEGY_NAMES).map((text) => formatSpec(parseSpec(text)));
  const nearAt = isAuto(options) ? (distance: number) => readRange(options, distance).near : undefined;
  const { near, far } = readRange(options);
  const data = chartData(
    specs.map((spec) => ({ spec, near })),
    { far, bits: readBits(options), nearAt },
  );
  writeChart(path, chartSvg(data, { theme }));
  console.log(path);
}

function printSteps(strategy: string, options: Options): void {
  const range = readRange(options);
  const bits = readBits(options);
  const model = precisionModel(strategy, { ...range, bits });
  const first = Math.ceil(Math.log10(range.near));
  const decades = Array.from({ length: Math.floor(Math.log10(range.far)) - first + 1 }, (_, i) =>
    Number(`1e${first + i}`),
  );
  const distances = options.at?.map(readDistance) ?? (decades.length ? decades : [range.near]);
  const tooNear = distances.findIndex((distance) => distance < range.near);
  if (tooNear >= 0)
    throw new InputError(
      `--at "${options.at?.[tooNear]}" is in front of near (${formatDistance(range.near)}).`,
    );

  const follows = isAuto(options);
  const rows = distances.map((distance) => {
    const here = follows ? precisionModel(strategy, { ...readRange(options, distance), bits }) : model;
    return { distance, step: here.step(distance), stepTowardEye: here.stepTowardEye(distance) };
  });
  // A near plane that moves gives each distance a curve of its own, so only the rows can be summed up.
  const worstRelativeStep = follows
    ? Math.max(...rows.map(({ distance, step }) => (step ?? 0) / distance))
    : model.worstRelativeStep();
  const errors = follows
    ? []
    : PERCENTS.map((percent) => ({ percent, distance: model.distanceAtError(percent) }));
  const near = follows ? 'auto' : range.near;
  if (options.json) return printJson({ strategy, ...range, near, rows, worstRelativeStep, errors });
  const lines = rows.map(({ distance, step, stepTowardEye }) => [
    formatDistance(distance),
    orElse(step, 'none left'),
    step === null ? '' : (step / distance).toExponential(3),
    orElse(stepTowardEye, 'none left'),
  ]);
  console.log(table([['distance', 'step', 'relative', 'step towards the eye'], ...lines]));
  console.log(`\nWorst relative step: ${worstRelativeStep.toExponential(3)}`);
  for (const { percent, distance } of errors)
    if (distance !== null) console.log(`The step reaches ${percent}% at ${formatDistance(distance)}.`);
}
