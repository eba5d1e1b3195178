import { parseSpecAmong } from '../spec.js';
import type { Spec, Strategy } from '../Strategy.js';
import { fitted } from './fitted.js';
import { fragmentLog } from './fragmentLog.js';
import { hybridLog } from './hybridLog.js';
import { multiFrustum } from './multiFrustum.js';
import { reversedFloat } from './reversedFloat.js';
import { standard } from './standard.js';
import { vertexLog } from './vertexLog.js';
import { wBuffer } from './wBuffer.js';

/** Menus, number keys, charts, the probe and captures all follow this list. */
const LIST = [
  standard,
  reversedFloat,
  vertexLog,
  fragmentLog,
  hybridLog,
  wBuffer,
  fitted,
  multiFrustum,
] as const;

export const STRATEGIES: readonly Strategy[] = LIST;

export type StrategyName = (typeof LIST)[number]['name'];
/**
 * A spec, `name[:format][:key=value]...`. A literal must begin with a strategy's name, in any letter case. A value of
 * type `string` is taken as it is, and checked when it is used.
 */
export type StrategySpec<Text extends string = string> = string extends Text
  ? Text
  : Lowercase<Text> extends StrategyName | `${StrategyName}:${string}`
    ? Text
    : StrategyName;

export const STRATEGY_NAMES: readonly string[] = STRATEGIES.map((strategy) => strategy.name);

/** Parses `name[:format][:key=value]...`, in any letter case. Throws an InputError that names the fault. */
export const parseSpec = (text: string): Spec => parseSpecAmong(STRATEGIES, text);

/** A spec for each set of shaders that a strategy can use, for warm-ups and tests. */
export const STRATEGY_PATHS: readonly string[] = STRATEGIES.flatMap(({ name, otherPaths = [] }) => [
  name,
  ...otherPaths,
]);
