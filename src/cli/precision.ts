import { precisionModel } from '../depth/spec.js';
import { InputError } from '../common/InputError.js';
import { formatDistance, parseNumber } from '../precision/units.js';
import { isAuto, readDistance, readRange, type RangeOptions } from './rangeOptions.js';
import { orElse, printJson, table } from './table.js';

interface Options extends RangeOptions {
  readonly strategy: string;
  readonly at?: string[];
  readonly bits?: string;
  readonly json?: boolean;
}

const PERCENTS = [0.01, 0.1, 1, 5, 10];

export function precision(options: Options): void {
  const range = readRange(options);
  const bits = options.bits === undefined ? undefined : parseNumber(options.bits, 'bits');
  const model = precisionModel(options.strategy, { ...range, bits });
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
    const here = follows
      ? precisionModel(options.strategy, { ...readRange(options, distance), bits })
      : model;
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
  if (options.json)
    return printJson({ strategy: options.strategy, ...range, near, rows, worstRelativeStep, errors });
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
