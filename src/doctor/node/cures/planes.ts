import type { Diagnosis, PageFight, PageView } from '../../schema.js';
import { formatUnits, headingFor, type CureCandidate } from './CureCandidate.js';

/** A gap must span this many steps for the rounding of two surfaces not to close it. */
const STEPS_PER_GAP = 4;
/** A fight's farther pixels have coarser steps than its median, so a near is first chosen for this many. */
const AMPLE_STEPS_PER_GAP = 50;

/** A far plane that has to move goes out to about this many times the furthest thing in view. */
const FAR_MARGIN = 10;

/** New planes for one camera, and the fights that they should end. */
interface Planes {
  readonly near: number;
  readonly far: number;
  readonly served: readonly PageFight[];
  readonly summary: string;
}

/** The largest of 1, 2 and 5 times a power of ten that is no more than a value. */
function roundDown(value: number): number {
  const power = Math.floor(Math.log10(value));
  return [5, 2, 1].map((digit) => Number(`${digit}e${power}`)).find((each) => each <= value) ?? value;
}

function largerNear(
  fights: readonly PageFight[],
  { near, far, nearest, farthest }: PageView,
  isLargest: boolean,
): Planes {
  // Half the room is left for the camera to move in.
  const most = nearest > 0 ? roundDown(nearest / 2) : near;
  const nearFor = ({ gap, step }: PageFight, steps: number) => (near * steps * step) / gap;
  const served = fights.filter((fight) => most > near && nearFor(fight, STEPS_PER_GAP) <= most);
  const ample = roundDown(Math.max(...served.map((fight) => nearFor(fight, AMPLE_STEPS_PER_GAP))));
  const value = !isLargest && ample > near && ample < most ? ample : most;
  const summary = `Move the near plane out. Nothing in view is closer than ${formatUnits(nearest)}, but whatever comes within ${value} of the camera will be cut off.`;
  // With a small near, float32 may have rounded the far plane away. A larger near brings it back.
  const isBeyondFar = farthest > far;
  const more = isBeyondFar ? ' Move the far plane out too, since the page draws things beyond it.' : '';
  return {
    near: value,
    far: isBeyondFar ? roundDown(FAR_MARGIN * farthest) : far,
    served,
    summary: summary + more,
  };
}

/** For an orthographic camera, whose steps are even: planes around what is in view, with as much room again. */
function closerPlanes(fights: readonly PageFight[], view: PageView): Planes {
  const { nearest, farthest } = view;
  const room = (farthest - nearest) / 2 + Math.max(...fights.map(({ gap }) => gap));
  const [near, far] = [
    Math.max(Math.floor(nearest - room), view.near),
    Math.min(Math.ceil(farthest + room), view.far),
  ];
  const gain = (view.far - view.near) / (far - near);
  const served = fights.filter(({ gap, step }) => gain > 1 && (gap * gain) / step >= STEPS_PER_GAP);
  return {
    near,
    far,
    served,
    summary: `Bring the planes closer. All in view lies between ${formatUnits(nearest)} and ${formatUnits(farthest)}, but whatever leaves the new range will be cut off.`,
  };
}

/** One cure for each camera whose planes can end some fights, with the least near that is ample or with the largest. */
export function planeCures(
  fights: readonly PageFight[],
  diagnosis: Diagnosis,
  isLargest: boolean,
): (CureCandidate & Pick<Planes, 'served'>)[] {
  const { views } = diagnosis;
  return [...new Set(fights.map(({ view }) => views[view].camera))].flatMap((camera) => {
    // The same camera may draw a second scene, such as a held tool.
    const own = views.filter((view) => view.camera === camera);
    if (!own.every(({ canMovePlanes }) => canMovePlanes)) return [];
    const view = {
      ...own[0],
      nearest: Math.min(...own.map(({ nearest }) => nearest)),
      farthest: Math.max(...own.map(({ farthest }) => farthest)),
    };
    const seen = fights.filter((fight) => views[fight.view].camera === camera);
    const { near, far, served, summary } = view.isPerspective
      ? largerNear(seen, view, isLargest)
      : closerPlanes(seen, view);
    if (served.length === 0) return [];
    const hasOthers = views.some((other) => other.canvas === view.canvas && other.camera !== camera);
    const code = [
      ...headingFor(view.canvas, diagnosis),
      `camera.near = ${near};${hasOthers ? ` // the camera whose near is ${formatUnits(view.near)}` : ''}`,
      ...(far === view.far ? [] : [`camera.far = ${far};`]),
      'camera.updateProjectionMatrix();',
    ];
    return { name: 'other planes', summary, code, changes: [{ kind: 'planes', camera, near, far }], served };
  });
}
