import { MIN_JITTER } from '../../common/vertexError.js';
import { formatDistance } from '../../common/units.js';

/** What to tell of content that was stored to a step of so many metres: nothing, or one note. */
export const coarseNote = (step: number): string[] =>
  step < MIN_JITTER
    ? []
    : [
        `Its coordinates are so far from their origin that float32 has rounded them to steps of ${formatDistance(step)}. ` +
          'Finer shapes and gaps are lost, and no depth buffer brings them back. Export it again from a nearer origin.',
      ];
