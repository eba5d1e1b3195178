import { CAUSES, type Cause, type Change, type Diagnosis, type Trial } from '../../schema.js';
import { adviceFor, candidatesFor, planeCandidates } from './candidates.js';
import type { CureCandidate } from './CureCandidate.js';

/** A whole cure, and what came of it. */
export interface Attempt {
  readonly cures: readonly CureCandidate[];
  readonly trial: Trial;
}

export interface Prescription {
  /** Null if nothing that was tried helped. */
  readonly chosen: Attempt | null;
  /** Those that ended the fights, but changed something else. */
  readonly passedOver: readonly Attempt[];
  /** Other planes, if those end the fights of precision too. They cost nothing, but may clip from another camera. */
  readonly cheaper: readonly CureCandidate[];
  /** For the fights that are left. */
  readonly advice: readonly CureCandidate[];
}

/** A fight has gone if no more than this share of it is left. */
const CURED = 0.02;
/** Where two surfaces cross, any change of depth may settle so many pixels the other way. */
const STRAY_PIXELS = 8;

export const isGone = (before: number, after: number) => after <= CURED * before;
export const isHarmless = ({ harmedPixels }: Trial) => harmedPixels <= STRAY_PIXELS;
export const changesOf = (cures: readonly CureCandidate[]): Change[] =>
  cures.flatMap(({ changes }) => changes);
export const leftOf = ({ left }: Trial, causes: readonly Cause[] = CAUSES) =>
  causes.reduce((sum, cause) => sum + left[cause], 0);

/**
 * Finds one cure for all of a page's fights. It takes the causes in turn, and for each adds the plainest cures that
 * end its fights and change nothing else. Every trial is of the whole cure so far.
 */
export async function prescribe(
  diagnosis: Diagnosis,
  tryCure: (changes: Change[]) => Promise<Trial>,
): Promise<Prescription> {
  const { fights } = diagnosis;
  const present = CAUSES.filter((cause) => fights.some((fight) => fight.cause === cause));
  const trials = new Map<string, Trial>();
  const passedOver: Attempt[] = [];
  let chosen: Attempt | null = null;
  let cheaper: readonly CureCandidate[] = [];

  for (const [round, cause] of present.entries()) {
    // The last cure must also leave no fight of a new kind.
    const causes = round === present.length - 1 ? CAUSES : present.slice(0, round + 1);
    const sumOver = (some: readonly Cause[]) =>
      fights.reduce((sum, fight) => sum + (some.includes(fight.cause) ? fight.share : 0), 0);
    const isDone = ({ trial }: Attempt) =>
      isGone(sumOver(causes), leftOf(trial, causes)) &&
      fights.every((fight, i) => !causes.includes(fight.cause) || isGone(fight.share, trial.shares[i]));
    // A cure for an earlier cause may have ended these fights too.
    if (chosen && isDone(chosen) && isHarmless(chosen.trial)) continue;

    const attempts: Attempt[] = [];
    for (const cures of candidatesFor(cause, diagnosis, chosen?.cures ?? [])) {
      const key = JSON.stringify(changesOf(cures));
      if (trials.has(key)) continue;
      const attempt = { cures, trial: await tryCure(changesOf(cures)) };
      trials.set(key, attempt.trial);
      attempts.push(attempt);
      if (isDone(attempt) && isHarmless(attempt.trial)) break;
    }
    const soFar: number = chosen
      ? leftOf(chosen.trial, causes)
      : Math.max(sumOver(causes), causes === CAUSES ? diagnosis.share : 0);
    const best = bestOf(attempts, ({ trial }) => leftOf(trial, causes), soFar, isDone);
    passedOver.push(...attempts.filter((attempt) => attempt !== best && isDone(attempt)));
    if (
      cause === 'precision' &&
      !changesOf(best?.cures ?? []).some(({ kind }) => kind === 'planes' || kind === 'bits')
    ) {
      const earlier = chosen?.cures ?? [];
      for (const cures of planeCandidates(diagnosis, earlier)) {
        const trial = trials.get(JSON.stringify(changesOf(cures))) ?? (await tryCure(changesOf(cures)));
        if (!isDone({ cures, trial }) || !isHarmless(trial)) continue;
        cheaper = cures.slice(earlier.length);
        break;
      }
    }
    chosen = best ?? chosen;
  }

  const remaining = fights.filter((fight, i) => !chosen || !isGone(fight.share, chosen.trial.shares[i]));
  const advice = new Map(
    remaining.map((fight) => adviceFor(fight, diagnosis)).map((cure) => [cure.summary, cure]),
  );
  return { chosen, passedOver, cheaper, advice: [...advice.values()] };
}

/** A later, less plain cure must leave under this share of what an earlier one does. The first must do as much for the original fights. */
const CLEAR_GAIN = 0.5;

/** The harmless one that leaves least. Failing that, the least harmful of those that spoil fewer pixels than they mend. */
function bestOf(
  attempts: readonly Attempt[],
  leftBy: (attempt: Attempt) => number,
  soFar: number,
  isDone: (attempt: Attempt) => boolean,
): Attempt | undefined {
  const harmless = attempts.filter(({ trial }) => isHarmless(trial));
  let best = harmless.find(isDone);
  if (best) return best;
  for (const attempt of harmless)
    if (leftBy(attempt) < CLEAR_GAIN * (best ? leftBy(best) : soFar)) best = attempt;
  const costOf = (attempt: Attempt) => leftBy(attempt) + attempt.trial.changedElsewhere;
  return (
    best ??
    attempts
      .filter((attempt) => costOf(attempt) < CLEAR_GAIN * soFar)
      .sort((a, b) => costOf(a) - costOf(b))[0]
  );
}
