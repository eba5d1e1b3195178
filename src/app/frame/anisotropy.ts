/** More than this shows nothing new. three.js lowers it to what the device has. */
const ANISOTROPY = 8;

/** What WebKit, and Firefox when it resists fingerprinting, give in place of the driver's name. */
const HIDDEN_NAME = /^(Apple GPU|WebKit|Mozilla)/;

/**
 * For the world's textures and for users'. llvmpipe reads every texel under a pixel, however many, so one anisotropic
 * frame can take it minutes. On Linux a hidden driver may be that one.
 */
export const anisotropyOn = (driverName: string, platform: string): number =>
  driverName.includes('llvmpipe') || (HIDDEN_NAME.test(driverName) && platform.startsWith('Linux'))
    ? 1
    : ANISOTROPY;
