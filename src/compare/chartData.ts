import { precisionModel, type ModelOptions } from '../depth/spec.js';

/** Enough samples per factor of two to draw each tooth of a float's saw. */
const SAMPLES_PER_OCTAVE = 24;

export interface ChartOptions extends ModelOptions {
  /** For a near plane that follows the height: where it is for a camera that looks straight down from `distance`. */
  readonly nearAt?: (distance: number) => number;
}

export interface ChartData {
  readonly near: number | 'auto';
  readonly far: number;
  /** Of an integer buffer that stands in for each spec's format. */
  readonly bits?: number;
  readonly distances: number[];
  /** The step in metres at each distance, for each strategy; null where none is left. */
  readonly series: { readonly spec: string; readonly steps: (number | null)[] }[];
}

/** `extra` distances are sampled too, so that measured points have a place on the axis. */
export function chartData(
  specs: readonly string[],
  options: ChartOptions,
  extra: readonly number[] = [],
): ChartData {
  const { near, far, bits, nearAt } = options;
  const count = Math.max(Math.ceil(Math.log2(far / near) * SAMPLES_PER_OCTAVE), 200);
  const even = Array.from({ length: count + 1 }, (_, i) => Math.min(near * (far / near) ** (i / count), far));
  const distances = [...new Set([...even, ...extra])].sort((a, b) => a - b);
  const series = specs.map((spec) => {
    const model = precisionModel(spec, options);
    const modelAt = (distance: number) =>
      nearAt ? precisionModel(spec, { near: nearAt(distance), far, bits }) : model;
    return { spec, steps: distances.map((distance) => modelAt(distance).step(distance) || null) };
  });
  return { near: nearAt ? 'auto' : near, far, bits, distances, series };
}

export const formatRelativeStep = (share: number) => share.toExponential(1).replace('.0', '');

export function toCsv({ distances, series }: ChartData, relative: boolean): string {
  const heading = [
    'distance (m)',
    ...series.map(({ spec }) => `${spec} ${relative ? 'step / distance' : 'step (m)'}`),
  ];
  const cell = (step: number | null, distance: number) =>
    step === null ? '' : relative ? step / distance : step;
  const rows = distances.map((distance, i) => [
    distance,
    ...series.map(({ steps }) => cell(steps[i], distance)),
  ]);
  return [heading, ...rows].map((row) => `${row.join()}\r\n`).join('');
}
