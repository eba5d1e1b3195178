import {
  DEPTH_FORMATS,
  formatSpec,
  parseSpec,
  STRATEGY_NAMES,
  type Device,
  type Probe,
  type Range,
} from '../../library/lean.js';
import { checkRange, STRATEGY_PATHS } from '../../library/tools.js';
import { InputError } from '../../common/InputError.js';
import { formatDistance } from '../../common/units.js';

/** "I must separate `gap` at `distance`", in metres. */
export interface Need extends Range {
  readonly gap: number;
  readonly distance: number;
}

export interface Advice {
  readonly strategy: string;
  readonly separates: boolean;
  readonly predicted: number | null;
  readonly measured: number | null;
  /** What the strategy gives up, and any catch on this device. */
  readonly costs: string[];
}

/** The probe finds a gap to within 5%, so a format must gain more than that to be named in place of the default. */
const CLEARLY_FINER = 0.9;

export function checkNeed(need: Need): void {
  checkRange(need);
  if (!(need.gap > 0)) throw new InputError(`The gap ${need.gap} must be greater than 0.`);
  if (need.distance < need.near || need.distance + need.gap > need.far) {
    const planes = `near (${formatDistance(need.near)}) and far (${formatDistance(need.far)})`;
    throw new InputError(`Both surfaces at ${formatDistance(need.distance)} must lie between ${planes}.`);
  }
}

/** Tries every strategy on this device, in the smallest format that meets the need. Those that do come first. */
export function advise(probe: Pick<Probe, 'measure' | 'formats'>, device: Device, need: Need): Advice[] {
  checkNeed(need);
  const substituted = probe.formats().filter(({ honoured }) => !honoured);
  const names = device.clipControl ? STRATEGY_PATHS : STRATEGY_NAMES;
  const advice = names.map((name) => {
    const { curveAround, defaultFormat } = parseSpec(name).strategy;
    // A curve that follows the view may do well in a small format on the probe's scene, and not on the user's.
    // A format that the driver swaps would only measure another one again, under the wrong name.
    const formats = DEPTH_FORMATS.filter(
      (format) =>
        format === defaultFormat || !(curveAround || substituted.some((swap) => swap.format === format)),
    );
    const attempts = formats.map((format) => {
      const spec = { ...parseSpec(name), format };
      const { strategy, predicted, measured } = probe.measure(formatSpec(spec), need, need.distance);
      const caveats = substituted
        .filter((finding) => finding.format === format)
        .map(({ message }) => `other devices may differ: ${message}`);
      const separates = measured !== null && measured <= need.gap;
      // A format that passes only because this driver swaps it for a better one is a poor thing to recommend.
      const isDriverSpecific = caveats.length > 0 && (predicted ?? Infinity) > need.gap;
      return {
        isDriverSpecific,
        advice: {
          strategy,
          separates,
          predicted,
          measured,
          costs: [...spec.strategy.costs(spec, device), ...(isDriverSpecific ? caveats : [])],
        },
      };
    });
    const finest = attempts.reduce(
      (a, b) => ((b.advice.measured ?? Infinity) < CLEARLY_FINER * (a.advice.measured ?? Infinity) ? b : a),
      attempts[formats.indexOf(defaultFormat)],
    );
    return (attempts.find(({ advice, isDriverSpecific }) => advice.separates && !isDriverSpecific) ?? finest)
      .advice;
  });
  return advice.sort((a, b) => Number(b.separates) - Number(a.separates));
}
