import { choose, InputError } from '../common/InputError.js';
import { parseNumber } from '../common/units.js';
import { DEPTH_FORMATS, type DepthFormat } from './precision/formats.js';
import type { OptionRule, Spec, Strategy } from './Strategy.js';

function parseOption(key: string, text: string, rule: OptionRule): string | number {
  if (!('min' in rule)) return choose(key, text, rule);
  const value = parseNumber(text, key);
  if (value < rule.min || value > rule.max) {
    throw new InputError(`${key} "${text}" must be from ${rule.min} to ${rule.max}.`);
  }
  return value;
}

/** Parses `name[:format][:key=value]...`, in any letter case. Throws an InputError that names the fault. */
export function parseSpecAmong(strategies: readonly Strategy[], text: string): Spec {
  if (typeof text !== 'string') throw new InputError(`A strategy is a string, such as "reversed-float".`);
  const [name, ...parts] = text.split(':');
  const names = strategies.map((each) => each.name);
  const strategy = strategies[names.indexOf(choose('strategy', name, names))];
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
