import { checkRange, type Range } from './precision/curves.js';
import { FLOAT32_ROUNDING, storageOf } from './precision/formats.js';
import { PrecisionModel } from './precision/PrecisionModel.js';
import { parseSpec, type StrategySpec } from './strategies/index.js';
import type { Spec } from './Strategy.js';

export interface ModelOptions extends Range {
  /** Model an integer buffer of 8 to 32 bits instead of the spec's format. */
  readonly bits?: number;
}

/** The predicted precision of a strategy between two planes. */
export function precisionModel<Text extends string>(
  text: StrategySpec<Text>,
  options: ModelOptions,
): PrecisionModel {
  const spec = parseSpec(text);
  const range = { near: options.near, far: options.far };
  checkRange(range);
  // A curve may depend on whether its buffer holds floats, and `bits` are integers.
  const stored: Spec = options.bits === undefined ? spec : { ...spec, format: 'd24' };
  const { curveAround } = spec.strategy;
  return new PrecisionModel(
    spec.strategy.curve(stored, range),
    storageOf(options.bits ?? spec.format),
    spec.strategy.rounding ?? { distance: FLOAT32_ROUNDING, depth: 0 },
    curveAround && ((distance) => curveAround(stored, distance, range)),
  );
}
