import { changesScene, type Change } from '../schema.js';
import { analyse, shareOf } from './CanvasAnalysis.js';
import type { Detection } from './detect.js';
import { pairKey } from './findCandidates.js';
import type { PageGate } from './PageGate.js';
import { whileCured, withCure } from './withCure.js';

/** Long enough for an animation to set its objects again, even at a few frames a second. */
const RUNNING = { frames: 3, ms: 500 };

async function letRun(gate: PageGate): Promise<void> {
  gate.release();
  for (let i = 0; i < RUNNING.frames; i++) await new Promise(requestAnimationFrame);
  await new Promise((resolve) => setTimeout(resolve, RUNNING.ms));
  gate.hold();
}

/** Makes the changes to the scene once, as a user would paste them, and examines a later frame. See `PageApi.tryLater`. */
export function tryLater(
  { targets, described }: Detection,
  changes: readonly Change[],
  gate: PageGate,
): Promise<number> {
  const cured = new Set(described.map(({ objects }) => pairKey(objects)));
  const others = changes.filter((change) => !changesScene(change));
  return whileCured(changes.filter(changesScene), targets, async () => {
    await letRun(gate);
    const shares = withCure(others, targets, (cure) =>
      targets.inspectors.map((inspector) => {
        const later = analyse(
          { inspector, passes: inspector.recorder.frame?.views ?? [], alternateCamera: null },
          cure,
        );
        const views = later.views.map((view) => ({
          ...view,
          findings: view.findings.filter(({ objects }) => cured.has(pairKey(objects))),
        }));
        return shareOf({ ...later, views });
      }),
    );
    return Math.max(...shares);
  });
}
