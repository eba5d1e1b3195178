import './coplanar/ScenePlanner.js';

export type { Curve, Range } from './precision/curves.js';
export { DEPTH_FORMATS, type DepthFormat, type Storage } from './precision/formats.js';
export { InputError } from '../common/InputError.js';
export { PrecisionModel } from './precision/PrecisionModel.js';
export { formatDistance, parseDistance } from '../common/units.js';
export { viewDistanceGLSL } from './viewDistance.js';
export type { Coplanar } from './coplanar/Coplanar.js';
export { DepthPass } from './DepthPass.js';
export { DepthRenderer, type DepthRendererOptions } from './DepthRenderer.js';
export {
  recentre,
  type MovedObject,
  type RecentreOptions,
  type RecentreResult,
  type SkippedObject,
} from './jitter/recentre.js';
export { Probe, type FormatFinding, type ProbeRow } from './Probe.js';
export { formatSpec, parseSpec, precisionModel, type ModelOptions } from './spec.js';
export { STRATEGY_NAMES, type StrategyName, type StrategySpec } from './strategies/index.js';
export type { Spec } from './Strategy.js';
