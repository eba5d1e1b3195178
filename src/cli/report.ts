import type { ViewName } from '../camera/views.js';
import type { DeviceReport } from '../stage/Gpu.js';
import { labelOf } from '../stage/Shot.js';
import type { StrategyCapture } from '../studio/OpenView.js';

export interface Result extends Omit<StrategyCapture, 'image' | 'errorImage'> {
  /** Paths relative to the output folder. */
  readonly image: string;
  readonly errorImage: string;
  readonly view: ViewName;
  /** The spec as it was asked for. */
  readonly strategy: string;
}

/** Its strategy, and its near if the strategies differ in that. */
export const titleOf = ({ strategy, near }: Result) => labelOf({ strategy, ownNear: near, coplanar: 'off' });

/** report.json. Fields may be added, but none is removed or changes its meaning. */
export interface Report {
  readonly version: 1;
  readonly device: DeviceReport;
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
