const wipe = (left: string, right: string) => `strategy=${left}&strategy=${right}&layout=wipe`;
/** Each strategy gets the whole picture. */
const grid = (first: string, second: string) => `strategy=${first}&strategy=${second}&layout=grid`;

/** Where each step of the lesson starts. `lesson=N` is a released link, so steps keep their numbers. */
export const LESSON_LINKS = [
  'view=low-orbit&strategy=standard&drift=true',
  'view=street&strategy=standard&overlay=precision&hide=clouds',
  // These two look level at the lighthouse from over the sea, and start with it half cut.
  'view=street&strategy=standard:d16&camera=44.413062,8.791783,44,12,0&fov=66&near=17.6&drift=true',
  `view=street&${grid('standard', 'standard')}&near=auto&near=1&camera=44.413137,8.791921,32,-16,0&fov=90`,
  `view=low-orbit&${wipe('standard', 'reversed-float')}&drift=true`,
  `view=low-orbit&${wipe('standard:d16', 'vertex-log:d16')}&drift=true`,
  'view=wall&strategy=vertex-log',
  `view=wall&${wipe('vertex-log', 'fragment-log')}`,
  `view=telescope&${grid('fragment-log', 'reversed-float')}&drift=true`,
  `view=far-telescope&${grid('reversed-float', 'fitted')}&drift=true`,
  'view=low-orbit&strategy=reversed-float&drift=true',
  'view=blueprint&strategy=fitted&drift=true',
  `view=shimmer&${grid('reversed-float', 'reversed-float')}&origin=earth&origin=camera&drift=true`,
];

/** The step that sends the reader to the lab, which then opens on its Early-Z tab. */
export const EARLY_Z_STEP = 8;

/** The steps whose Try is about the first pane's strategy. There a click does not pick another pane. */
export const FIRST_PANE_STEPS = [10, 13];
