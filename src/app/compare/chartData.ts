import { parseSpec, precisionModel } from '../../library/lean.js';
import { formatSetting } from '../../common/units.js';

/** Enough samples per factor of two to draw each tooth of a float's saw. */
const SAMPLES_PER_OCTAVE = 24;
const FORMAT_WORDS = { d16: '16-bit integer', d24: '24-bit integer', d32f: '32-bit float' };

/** One line of the chart: a strategy with its near plane. */
export interface ChartLine {
  readonly spec: string;
  readonly near: number;
}

export interface ChartOptions {
  readonly far: number;
  /** Of an integer buffer that stands in for each spec's format. */
  readonly bits?: number;
  /** For a near plane that follows the height: where it is for a camera that looks straight down from `distance`. */
  readonly nearAt?: (distance: number) => number;
}

export interface Series extends ChartLine {
  /** The spec, with its near if another curve has a different one. No two series share a label. */
  readonly label: string;
  /** Of the buffer, in words. */
  readonly format: string;
  /** In metres, at each distance; null where no step is left, and in front of near. */
  readonly steps: (number | null)[];
}

export interface ChartData {
  /** Null where the curves' nears differ. */
  readonly near: number | 'auto' | null;
  readonly far: number;
  readonly distances: number[];
  readonly series: Series[];
}

/** The smallest gap that the probe found to sort, for a series at one distance. */
export interface Dot {
  readonly label: string;
  readonly distance: number;
  readonly gap: number | null;
}

/** A curve that is given twice is drawn once. `extra` distances are sampled too, so that dots have a place on the axis. */
export function chartData(
  curves: readonly ChartLine[],
  options: ChartOptions,
  extra: readonly number[] = [],
): ChartData {
  const { far, bits, nearAt } = options;
  const nears = [...new Set(curves.map(({ near }) => near))];
  const start = Math.min(...nears);
  const count = Math.max(Math.ceil(Math.log2(far / start) * SAMPLES_PER_OCTAVE), 200);
  const even = Array.from({ length: count + 1 }, (_, i) =>
    Math.min(start * (far / start) ** (i / count), far),
  );
  const distances = [...new Set([...even, ...nears, ...extra])].sort((a, b) => a - b);
  const labelOf = ({ spec, near }: ChartLine) =>
    nears.length > 1 ? `${spec}, near ${formatSetting(near)}` : spec;
  const series = [...new Map(curves.map((curve) => [labelOf(curve), curve]))].map(
    ([label, { spec, near }]) => {
      const model = precisionModel(spec, { near, far, bits });
      const modelAt = (distance: number) =>
        nearAt ? precisionModel(spec, { near: nearAt(distance), far, bits }) : model;
      const steps = distances.map((distance) =>
        distance < near ? null : modelAt(distance).step(distance) || null,
      );
      const format = bits === undefined ? FORMAT_WORDS[parseSpec(spec).format] : `${bits}-bit integer`;
      return { spec, near, label, format, steps };
    },
  );
  return { near: nearAt ? 'auto' : nears.length > 1 ? null : start, far, distances, series };
}

export const formatRelativeStep = (share: number) => share.toExponential(1).replace('.0', '');

/** Each heading says all that its column depends on. It has no comma, so no cell needs quotes. */
export function toCsv({ far, distances, series }: ChartData, relative: boolean): string {
  const quantity = relative ? 'step / distance' : 'step (m)';
  const heading = [
    'distance (m)',
    ...series.map(
      ({ spec, format, near }) => `${spec} ${quantity} [${format} | near ${near} m | far ${far} m]`,
    ),
  ];
  const cell = (step: number | null, distance: number) =>
    step === null ? '' : relative ? step / distance : step;
  const rows = distances.map((distance, i) => [
    distance,
    ...series.map(({ steps }) => cell(steps[i], distance)),
  ]);
  return [heading, ...rows].map((row) => `${row.join()}\r\n`).join('');
}
