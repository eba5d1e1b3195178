/* The levels that need paintFields.ts and scatter.ts. Their code is fetched when such a tile is first built. */

/** From here on, fields speckle the texels. */
export const FIRST_FIELD_LEVEL = 7;
/** From here on every tree stands on its tile. */
export const FIRST_FOREST_LEVEL = 15;
/** At `high` one more level has the trees that stand out, so that a forest thins with distance. */
export const FIRST_SCATTER_LEVEL = { low: FIRST_FOREST_LEVEL, high: FIRST_FOREST_LEVEL - 1 };
/** No thing reaches further up or to a side from its foot. */
export const SCATTER_REACH = { up: 26, aside: 17 };
