import { formatDistance } from '../precision/units.js';

/** Two surfaces that a picture shows in the wrong order, or in no settled one. */
export interface Fight {
  /** Their names, the nearer first. */
  readonly objects: readonly [string, string];
  /** Along the surface's normal. This and the distance are medians over its pixels. */
  readonly gap: number;
  readonly distance: number;
  /**
   * `precision`: the depth buffer did not tell them apart. `coplanar`: there is no gap to tell.
   * `jitter`: float32 has rounded their coordinates by more than the gap.
   */
  readonly cause: 'precision' | 'coplanar' | 'jitter';
  /** Of all pixels. */
  readonly share: number;
}

export const formatPair = ({ objects: [a, b] }: Fight) => (a === b ? `${a} with itself` : `${a} and ${b}`);

export const formatGap = ({ gap, cause }: Fight) => (cause === 'coplanar' ? 'none' : formatDistance(gap));
