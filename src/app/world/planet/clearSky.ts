/* Two places are kept free of cloud. clouds.glsl thins it out towards them, and no cloud tile has triangles there. */

/** In metres from the city's origin. The telescopes look down through it. */
export const CLEAR_OVER_CITY = 4500;
/** In metres beyond the user's content, which leaves a clear view from 14° above the horizon. */
export const CLEAR_AROUND_SITE = 20e3;
