import type { ViewName } from '../app/camera/views.js';
import type { DeviceReport } from '../app/frame/Gpu.js';
import { labelOf } from '../app/frame/FrameDescription.js';
import type { StrategyCapture } from '../app/headless/OpenView.js';
import { formatJitter, UNJUDGED_WORDS } from '../app/truth/Score.js';
import { formatShare } from '../common/units.js';
import type { Quality } from '../app/world/Quality.js';

export interface Result extends Omit<StrategyCapture, 'image' | 'errorImage'> {
  /** Paths relative to the output folder. */
  readonly image: string;
  readonly errorImage: string;
  readonly view: ViewName;
  /** The spec as it was asked for. */
  readonly strategy: string;
}

/** Its strategy, and its near and origin if those set it apart. */
export const titleOf = ({ strategy, near, origin }: Result) =>
  labelOf({ strategy, ownNear: near, origin, coplanar: 'off' });

export const isCounted = (result: Result): result is Result & { wrong: number } => result.wrong !== null;

/** One of a result's shares, for a table. */
export const cellOf = (result: Result, share: 'wrong' | 'undecidable' | 'flicker' | 'coverage') =>
  isCounted(result) || share === 'coverage' ? formatShare(result[share] as number) : '–';

/** A line for each result whose vertices float32 may have moved. */
export const jitterLines = (results: readonly Result[]) =>
  results.flatMap((result) =>
    result.jitter === undefined
      ? []
      : `${titleOf(result)} in ${result.view}: ${formatJitter(result.jitter)}. No depth buffer helps.`,
  );

/** A line for each view whose figures leave something out. */
export const unjudgedLines = (results: readonly Result[]) => [
  ...new Set(
    results.flatMap(({ view, unjudged }) => (unjudged ? `In ${view}: ${UNJUDGED_WORDS[unjudged]}.` : [])),
  ),
];

/** report.json. Fields may be added, but none is removed or changes its meaning. */
export interface Report {
  readonly version: 1;
  readonly device: DeviceReport;
  readonly quality: Quality;
  readonly size: { readonly width: number; readonly height: number };
  model?: { readonly name: string; readonly coplanarPairs: number; readonly notes: string[] };
  tiles?: {
    readonly name: string;
    readonly isOnEarth: boolean;
    readonly credits: string[];
    readonly notes: string[];
    /** What was left out. If there is any, the figures are incomplete. */
    readonly faults: string[];
  };
  readonly views: { readonly view: ViewName; readonly sheet: string; readonly animation?: string }[];
  readonly results: Result[];
}
