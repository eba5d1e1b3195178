import { formatDistance } from '../../common/units.js';

export const OVERLAYS = ['none', 'depth', 'precision', 'errors'] as const;
export type Overlay = (typeof OVERLAYS)[number];

export interface Legend {
  readonly title: string;
  readonly entries: readonly { readonly colour: string; readonly label: string }[];
}

/** Lightness falls steadily along both ramps, so they read in grey and to colour-blind eyes. */
const DISTANCE_RAMP = [
  '#fff8d8',
  '#fde28a',
  '#f9b75c',
  '#ee8853',
  '#d65f62',
  '#ad4777',
  '#7d3a86',
  '#4d3282',
  '#262a66',
  '#12183a',
];
const STEP_RAMP = [
  '#17204e',
  '#1f3f82',
  '#1f639f',
  '#2388a8',
  '#3aa9a0',
  '#6cc489',
  '#abd875',
  '#e2e476',
  '#fbf0a8',
  '#ffffff',
];

/** The power of ten, in metres, at which each ramp starts. Each colour is ten times the one before. */
export const FIRST_DECADE = { depth: -1, precision: -5 } as const;

const byDecade = (title: string, ramp: string[], first: number): Legend => ({
  title,
  entries: ramp.map((colour, i) => ({ colour, label: formatDistance(10 ** (first + i)) })),
});

export const LEGENDS: Record<Exclude<Overlay, 'none'>, Legend> = {
  depth: byDecade('Distance', DISTANCE_RAMP, FIRST_DECADE.depth),
  precision: byDecade('Depth step', STEP_RAMP, FIRST_DECADE.precision),
  // In the order of the verdicts. Orange and sky blue are from Okabe and Ito's colour-blind safe set.
  errors: {
    title: 'Pixels',
    entries: [
      { colour: '#e69f00', label: 'wrong order' },
      { colour: '#56b4e9', label: 'missing geometry' },
      { colour: '#9a9a9a', label: 'undecidable' },
      { colour: '#ffffff', label: 'coplanar' },
    ],
  },
};
