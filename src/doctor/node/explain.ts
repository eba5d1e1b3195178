import { clamp } from '../../common/maths.js';
import type { DriverFacts, Jitter, PageFight, PageView, Vantage } from '../schema.js';
import { formatUnits } from './cures/CureCandidate.js';
import { depthBitsOf } from './forecast.js';

const PLACE_WORDS: Record<Jitter['where'], string> = {
  vertices: 'The vertices hold',
  instances: 'The instance matrices hold',
  'world space': 'A skeleton or a shader works in world space, with',
  projection: 'The view is folded into the projection matrix, which holds',
};

function explainJitter({ where, size, pixels, storedStep }: Jitter): string {
  const lost = ` The stored coordinates are rounded to ${formatUnits(storedStep)} already. A cure ends the shaking, but finer shapes and gaps are lost.`;
  return `${PLACE_WORDS[where]} numbers of about ${formatUnits(size)}. One step of float32 there is ${Number(pixels.toPrecision(2))} pixels on screen.${storedStep > 0 ? lost : ''}`;
}

function explainCause(
  { cause, gap, distance, step, jitter, isDuplicate }: PageFight,
  { near, far, library, format }: PageView,
): string {
  if (jitter) return explainJitter(jitter);
  const there = `at a distance of ${formatUnits(distance)}`;
  if (isDuplicate) return `They have the same vertices in the same place, ${there}.`;
  if (cause === 'coplanar') return `They lie in one plane ${there}. No finer buffer can part them.`;
  const planes = `with near ${formatUnits(near)} and far ${far < Number.MAX_VALUE ? formatUnits(far) : '∞'}`;
  const steps =
    library === 'in use'
      ? `the page draws through the library, ${planes}`
      : `${planes} the ${depthBitsOf({ format })}-bit depth buffer steps by ${formatUnits(step)} there`;
  return `They are ${formatUnits(gap)} apart ${there}, and ${steps}.`;
}

function explainVantage({ way, degrees, distance, position }: Vantage): string {
  // Enough to place the camera to a hundredth of its distance.
  const decimals = clamp(2 - Math.floor(Math.log10(distance)), 0, 20);
  const at = `(${position.map((value) => Number(value.toFixed(decimals))).join(', ')})`;
  return {
    given: `It shows from your camera at ${at}.`,
    back: `It begins once the camera is about ${formatUnits(distance)} from what it looks at.`,
    round: `It shows once the camera has gone ${degrees}° round what it looks at.`,
    up: `It shows once the camera has climbed to ${at}.`,
    close: `It shows from a camera at ${at}.`,
  }[way];
}

/** Why it fights, with the page's own numbers. */
export const explain = (fight: PageFight, view: PageView) =>
  [explainCause(fight, view), ...(fight.vantage ? [explainVantage(fight.vantage)] : [])].join(' ');

/** Where other drivers would give another verdict. */
export function warningsFor({ storedAs }: DriverFacts, views: readonly PageView[]): string[] {
  const warnings = views.flatMap(({ depth, format, library }) => {
    const stored = storedAs[format];
    if (library === 'in use') return [];
    if (format === 'd16' && stored)
      return `The page draws with 16 bits of depth, but this driver stores them as ${stored}. It may fight on others.`;
    if (depth !== 'reversed') return [];
    if (stored === 'd32f')
      return 'The page uses reversedDepthBuffer with a 24-bit buffer, which this driver stores as a float. Most drivers but Apple’s do not, and there it may fight as it would without that flag.';
    return format === 'd32f'
      ? 'The page uses reversedDepthBuffer, which Firefox cannot do. It may fight there: try --browser firefox.'
      : [];
  });
  return [...new Set(warnings)].map((warning) => `This verdict may not hold elsewhere. ${warning}`);
}
