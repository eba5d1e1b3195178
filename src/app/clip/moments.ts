import { DRIFT_SECONDS } from '../camera/drift.js';
import { isAtView } from '../camera/isAtView.js';
import { CLIMB_SECONDS, tourAt } from '../camera/tour.js';
import { VIEWS } from '../camera/views.js';
import { MOTIONS, MOTION_SECONDS, WALL_STEP } from '../state/lessonMotions.js';
import type { State } from '../state/state.js';
import { frameCountOf, type Clip } from './Clip.js';

/** What one frame of a clip shows. */
export interface Moment {
  readonly state: State;
  readonly driftPhase: number;
}

/** Short enough for a slide. The page takes over twice as long to climb. */
const FILM_SECONDS = 20;

/** The step of the lesson whose motion a clip has; null if it has none. */
function movingStepOf({ subject, state }: Pick<Clip, 'subject' | 'state'>): number | null {
  if (subject === 'lesson') return state.lesson in MOTIONS ? state.lesson : null;
  // The drift is too slight to make the wall pop.
  const isAtWall = state.view === 'wall' && isAtView(VIEWS.wall, state.camera, state.fov);
  return subject === 'view' && isAtWall ? WALL_STEP : null;
}

/** The film's length for the tour, and otherwise one loop of the motion. */
export function usualSecondsOf(clip: Pick<Clip, 'subject' | 'state'>): number {
  if (clip.subject === 'tour') return FILM_SECONDS;
  const step = movingStepOf(clip);
  return step === null ? DRIFT_SECONDS : MOTION_SECONDS[step];
}

/** A frame, from 0. The tour's last is at the top. Any other motion makes whole loops, so that the clip loops too. */
export function momentOf(clip: Clip, frame: number): Moment {
  const frames = frameCountOf(clip);
  const phaseOf = (period: number) => ((Math.max(Math.round(clip.seconds / period), 1) * frame) / frames) % 1;
  const driftPhase = phaseOf(DRIFT_SECONDS);
  if (clip.subject === 'tour') {
    // It drifts as well, or the fights would freeze wherever the tour pauses.
    const time = (CLIMB_SECONDS * frame) / Math.max(frames - 1, 1);
    return { state: { ...clip.state, ...tourAt(time, false) }, driftPhase };
  }
  const start = clip.state;
  const step = movingStepOf(clip);
  if (step === null) return { state: start, driftPhase };
  const period = MOTION_SECONDS[step];
  const state = { ...start, ...MOTIONS[step](period * phaseOf(period), start) };
  return { state, driftPhase: start.drift ? driftPhase : 0 };
}

/** Whether its motion moves the near plane itself. */
export function movesNear(clip: Clip): boolean {
  const step = movingStepOf(clip);
  return step !== null && 'near' in MOTIONS[step](0, clip.state);
}
