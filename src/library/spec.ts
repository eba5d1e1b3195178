import { checkRange, type Range } from './precision/curves.js';
import { DEPTH_FORMATS, FLOAT32_ROUNDING, storageOf, type DepthFormat } from './precision/formats.js';
import { choose, InputError } from '../common/InputError.js';
import { PrecisionModel } from './precision/PrecisionModel.js';
import { parseNumber } from '../common/units.js';
import { STRATEGIES, STRATEGY_NAMES, type StrategySpec } from './strategies/index.js';
import type { OptionRule, Spec } from './Strategy.js';

function parseOption(key: string, text: string, rule: OptionRule): string | number {
  if (!('min' in rule)) return choose(key, text, rule);
  const value = parseNumber(text, key);
  if (value < rule.min || value > rule.max) {
    throw new InputError(`${key} "${text}" must be from ${rule.min} to ${rule.max}.`);
  }
  return value;
}

/** Parses `name[:format][:key=value]...`, in any letter case. Throws an InputError that names the fault. */
export function parseSpec(text: StrategySpec): Spec {
  if (typeof text !== 'string') throw new InputError(`A strategy is a string, such as "reversed-float".`);
  const [name, ...parts] = text.split(':');
  const strategy = STRATEGIES[STRATEGY_NAMES.indexOf(choose('strategy', name, STRATEGY_NAMES))];
  const keys = Object.keys(strategy.options);
  const options: Record<string, string | number> = {};
  let format: DepthFormat | undefined;
  for (const part of parts) {
    const split = part.indexOf('=');
    if (split < 0) {
      const named = choose('format', part, DEPTH_FORMATS);
      if (format) throw new InputError(`"${text}" names two formats.`);
      format = named;
      continue;
    }
    if (keys.length === 0) throw new InputError(`${strategy.name} takes no options, but got "${part}".`);
    const key = choose(`${strategy.name} option`, part.slice(0, split), keys);
    if (key in options) throw new InputError(`"${text}" gives ${key} twice.`);
    options[key] = parseOption(key, part.slice(split + 1), strategy.options[key]);
  }
  const spec = { strategy, format: format ?? strategy.defaultFormat, options };
  strategy.check?.(spec);
  return spec;
}

/** The shortest text for a spec: lower case, with the default format left out. */
export function formatSpec({ strategy, format, options }: Spec): string {
  const given = Object.keys(strategy.options).filter((key) => options[key] !== undefined);
  return [
    strategy.name,
    ...(format === strategy.defaultFormat ? [] : [format]),
    ...given.map((key) => `${key}=${options[key]}`),
  ].join(':');
}

export interface ModelOptions extends Range {
  /** Model an integer buffer of 8 to 32 bits instead of the spec's format. */
  readonly bits?: number;
}

/** The predicted precision of a strategy between two planes. */
export function precisionModel(text: StrategySpec, options: ModelOptions): PrecisionModel {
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
