import linear from '../../../shaders/library/strategies/linear.decode.glsl?raw';
import logarithm from '../../../shaders/library/strategies/logarithm.decode.glsl?raw';

/** Every `Strategy.decoder`. They are listed apart from the strategies, since `viewDistanceGLSL` holds them all. */
export const DECODERS = { logarithm, linear };
