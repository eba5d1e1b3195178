import type { Matrix4 } from 'three';
import type { Quality } from './Quality.js';
import type { Hideable } from './streaming/parts.js';
import type { Site } from './UserContent.js';

/** What the world shows, wherever it is seen from. */
export interface Scenery {
  /** False leaves a plain backdrop. */
  readonly showsPlanet: boolean;
  readonly quality: Quality;
  readonly hidden: readonly Hideable[];
  /** The solar time in the city. */
  readonly hour: number;
  /** Where the ground, the sea, the clouds and the city are cleared for the user's content. */
  readonly site: Site | null;
  readonly hasSpacecraft: boolean;
  /** The place and turn of the blueprint's building, Earth-centred, if that is shown. */
  readonly blueprint: Matrix4 | null;
  readonly fades?: ClipFades;
}

/**
 * The cross-fades between levels of detail in one frame of a clip. They are `step` past those `before`, however often
 * the frame is arranged, and are noted in `after`. So a settled frame depends on the frames before it, and not on the
 * order in which its pieces were built.
 */
export interface ClipFades {
  readonly step: number;
  readonly before: Map<object, number>;
  readonly after: Map<object, number>;
}
