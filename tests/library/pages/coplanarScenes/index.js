import { CHANGES } from './changes.js';
import { DRAW_ORDER } from './drawOrder.js';
import { FACES } from './faces.js';
import { LINES } from './lines.js';
import { PANES } from './panes.js';
import { SEEDED } from './seeded.js';
import { TILES } from './tiles.js';

/** By name. Stage.js says what a scene is. */
export const SCENES = { ...FACES, ...TILES, ...PANES, ...DRAW_ORDER, ...LINES, ...CHANGES, ...SEEDED };
