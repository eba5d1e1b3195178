/** The square of the city that has shadows, in its own coordinates. */
export const SHADOW_AREA = { west: -2560, south: -400, side: 5120 };
/** Shadow heights are stored as the square root of their share of this. */
export const SHADOW_TOP = 400;
/** The shadows of small things cover this many blocks to a side, around the one that the camera looks at. */
export const PROP_BLOCKS = 3;
