/** Beyond this many seconds, an estimate is not good to the second. */
const LONGEST_IN_SECONDS = 90;

/** Such as `about 3 min left`, if the rest of some work goes at the same pace. */
export function timeLeft(elapsedMs: number, done: number, total: number): string {
  const seconds = Math.ceil(((elapsedMs / done) * (total - done)) / 1000);
  return `about ${seconds > LONGEST_IN_SECONDS ? `${Math.round(seconds / 60)} min` : `${seconds} s`} left`;
}
