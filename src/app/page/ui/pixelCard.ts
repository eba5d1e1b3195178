import { formatDistance } from '../../../common/units.js';
import type { Inspection } from '../../frame/GroundTruth.js';
import { TOLERANCE_EXPLANATION } from '../../truth/describeFights.js';
import type { PixelReport } from '../../truth/IdComparison.js';
import { MIN_GAP, Verdict } from '../../truth/types.js';
import { PixelRuler } from '../diagrams/PixelRuler.js';
import { definitions, element } from './dom.js';

const HEADINGS: Record<Verdict, string> = {
  [Verdict.right]: 'Right',
  [Verdict.wrongOrder]: 'Wrong order',
  [Verdict.missing]: 'Missing geometry',
  [Verdict.undecidable]: 'Undecidable',
  [Verdict.coplanar]: 'Coplanar faces',
};

function explanation({ verdict, nearest, gap, step, coplanar, isWithinTolerance }: PixelReport): string {
  if (isWithinTolerance) return TOLERANCE_EXPLANATION;
  if (coplanar)
    return 'These faces lie in one plane. No depth buffer can order them; with Later face wins, in the panel, their order does.';
  if (verdict === Verdict.undecidable)
    return 'This rasteriser’s snapping of vertices could explain this pixel, so it is not counted as wrong.';
  if (verdict === Verdict.missing)
    return 'The nearest surface was cut off by the near or far plane, or by the strategy’s own clipping.';
  if (!nearest) return 'No surface lies on this ray.';
  if (gap === Infinity) return 'Nothing lies behind it.';
  if (gap < (step ?? Infinity))
    return verdict === Verdict.right
      ? 'The gap is less than a step: this pixel is right by luck.'
      : 'The gap is less than a step.';
  return verdict === Verdict.right
    ? 'The gap is more than a step.'
    : 'The buffer could resolve this gap; the depth was wrong before it was stored.';
}

function factsOf(
  { verdict, nearest, other, distance, gap, step, coplanar }: PixelReport,
  isBackdrop: boolean,
) {
  const nothing = isBackdrop ? 'nothing of yours' : 'sky';
  const rows: [string, string][] = [
    ['Nearest', nearest ? `${nearest}, at ${formatDistance(distance)}` : nothing],
  ];
  if (other || verdict !== Verdict.right)
    rows.push([verdict === Verdict.right ? 'Behind it' : 'Drawn instead', other ?? 'nothing']);
  if (gap < Infinity)
    rows.push(['True gap', coplanar || gap < MIN_GAP * distance ? 'none' : formatDistance(gap)]);
  if (nearest) rows.push(['Depth step', step === null ? 'none left' : formatDistance(step)]);
  return rows;
}

/** What the card says of a pixel. `isOverPlanet` is whether the user's content is drawn over a planet that is not judged. */
export function pixelCard(inspection: Inspection, strategy: string, isOverPlanet: boolean): HTMLElement[] {
  const { verdict, nearest, other } = inspection;
  const isBackdrop = !nearest && isOverPlanet;
  return [
    element('h2', {}, `${HEADINGS[verdict]} · ${strategy}`),
    element('dl', {}, ...definitions(factsOf(inspection, isBackdrop))),
    ...(nearest ? [new PixelRuler({ ...inspection, names: [nearest, other] }).root] : []),
    element(
      'p',
      {},
      isBackdrop ? 'The planet is a backdrop here, and is not judged.' : explanation(inspection),
    ),
  ];
}
