/**
 * Exporters round, so faces count as one plane within a gap of this share of the larger one's length. That is a
 * hundredth of a pixel when it fills a picture, about where a GPU's vertex snapping stops sorting them.
 */
export const GAP_OF_LARGER = 1e-5;
/** But at most this share of the smaller one's, or a vast ground would take in what was lifted off it. */
export const GAP_OF_SMALLER = 1e-4;

/** What the search of two drawables has found. */
export interface Overlap {
  /**
   * Triangles that overlap in a plane, one of each drawable in turn, by where they start in the geometry's index or
   * vertices. With a line it holds one pair, which says only that they touch.
   */
  readonly pairs: readonly number[];
  /** For a drawable that is displaced by its shader: the least real gap between faces that were taken to touch. */
  readonly gap: number;
  /** False if the search ran out of steps. */
  readonly isComplete: boolean;
}
