import { precisionModel, type ModelOptions } from '../../depth/spec.js';

/** Enough samples per factor of two to draw each tooth of a float's saw. */
const SAMPLES_PER_OCTAVE = 24;

export interface ChartData {
  readonly distances: number[];
  /** The step in metres at each distance, for each strategy; null where none is left. */
  readonly series: { readonly spec: string; readonly steps: (number | null)[] }[];
}

/** `extra` distances are sampled too, so that measured points have a place on the axis. */
export function chartData(
  specs: readonly string[],
  options: ModelOptions,
  extra: readonly number[] = [],
): ChartData {
  const { near, far } = options;
  const count = Math.max(Math.ceil(Math.log2(far / near) * SAMPLES_PER_OCTAVE), 200);
  const even = Array.from({ length: count + 1 }, (_, i) => Math.min(near * (far / near) ** (i / count), far));
  const distances = [...new Set([...even, ...extra])].sort((a, b) => a - b);
  const series = specs.map((spec) => {
    const model = precisionModel(spec, options);
    return { spec, steps: distances.map((distance) => model.step(distance) || null) };
  });
  return { distances, series };
}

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
