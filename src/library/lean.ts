/* The entry `/lean`. Its DepthRenderer imports no strategy and no coplanar rule, so a bundle holds only those in use. */
export { InputError } from '../common/InputError.js';
export { formatDistance, parseDistance } from '../common/units.js';
export type { Coplanar } from './coplanar/Coplanar.js';
export { coplanarRule } from './coplanar/ScenePlanner.js';
export { DepthPass } from './DepthPass.js';
export { DepthRenderer, type DepthRendererOptions, type LeanOptions } from './DepthRenderer.js';
export {
  recentre,
  type MovedObject,
  type RecentreOptions,
  type RecentreResult,
  type SkippedObject,
} from './jitter/recentre.js';
export type { Curve, Range } from './precision/curves.js';
export { DEPTH_FORMATS, type DepthFormat, type Storage } from './precision/formats.js';
export { PrecisionModel } from './precision/PrecisionModel.js';
export { precisionModel, type ModelOptions } from './predict.js';
export { Probe, type FormatFinding, type ProbeRow } from './Probe.js';
export { formatSpec } from './spec.js';
export { fitted } from './strategies/fitted.js';
export { fragmentLog } from './strategies/fragmentLog.js';
export { hybridLog } from './strategies/hybridLog.js';
export {
  parseSpec,
  STRATEGIES,
  STRATEGY_NAMES,
  type StrategyName,
  type StrategySpec,
} from './strategies/index.js';
export { multiFrustum } from './strategies/multiFrustum.js';
export { reversedFloat } from './strategies/reversedFloat.js';
export { standard } from './strategies/standard.js';
export { vertexLog } from './strategies/vertexLog.js';
export { wBuffer } from './strategies/wBuffer.js';
export type { Device, Spec, Strategy } from './Strategy.js';
export { viewDistanceGLSL } from './viewDistance.js';
