import type { SamplePoints } from './SamplePoints.js';

const TERRAIN_FIELDS = [
  // The place in the maps.
  'u',
  'v',
  // Metres above sea level, and metres inland. Both are negative at sea.
  'height',
  'coast',
  // The same for any water, lakes included. A lake is painted on the land.
  'shore',
  // From 0 to 1.
  'dunes',
  'cliffs',
  // About −0.5 in a valley and 0.5 on a crest; and the height of the local mountains.
  'ridge',
  'ruggedness',
  // About 1 along a watercourse and −1 between two, however low the relief. Also 1 on a dune's crest and −1 between dunes.
  'drainage',
  'duneCrest',
  // Metres above the lowest floor in the map of valleys, as that map has it.
  'aboveFloor',
  // The place in the city's coordinates. The city is a plane, so its streets rise off the ellipsoid with distance.
  'east',
  'north',
  'street',
  // 1 on ground that was made level for a site, falling to 0 around it.
  'cleared',
] as const;

/** What the relief says of each of some points. */
export type Terrain = Record<(typeof TERRAIN_FIELDS)[number], Float64Array>;

export const terrainOf = (points: SamplePoints): Terrain => points.named(TERRAIN_FIELDS);
