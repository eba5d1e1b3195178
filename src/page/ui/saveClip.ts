import { frameCountOf, nameOf, type Clip, type Subject } from '../../clip/Clip.js';
import type { Piece } from '../../clip/Encoder.js';
import { Recorder } from '../../clip/Recorder.js';
import type { Stage } from '../../stage/Stage.js';
import { MOTIONS } from '../../state/lessonMotions.js';
import { readLink } from '../../state/link.js';
import { viewState, type State } from '../../state/state.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { LiveTruth } from '../LiveTruth.js';
import type { Store } from '../Store.js';
import type { Tour } from '../Tour.js';
import { ClipDialog, type Choice } from './ClipDialog.js';
import { download } from './dom.js';

interface Dependencies {
  readonly stage: Stage;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly tour: Tour;
  readonly truth: LiveTruth;
}

const MEDIA_TYPES = { mp4: 'video/mp4', webm: 'video/webm', gif: 'image/gif', png: 'image/png' };

/** A Blob refers to its parts without copying them, and the browser moves a large one to disk. */
const withPiece = (file: Blob, { position, bytes }: Piece) =>
  new Blob([
    file.slice(0, position),
    new Uint8Array(Math.max(position - file.size, 0)),
    bytes,
    file.slice(position + bytes.length),
  ]);

/** What can be recorded from a state, and where each would start. The first is what the user is watching. */
function choicesFor(state: State, isTouring: boolean): Choice[] {
  const choice = (subject: Subject, start: Partial<State>) => ({ subject, state: { ...state, ...start } });
  const { near, otherNears } = state;
  const tour = choice('tour', isTouring ? {} : { ...viewState('street'), near, otherNears, lesson: 0 });
  const here = [choice('view', {})];
  if (state.lesson > 0) {
    const start = readLink(`lesson=${state.lesson}`).state;
    const { view, camera, fov } = start;
    const moved = {
      view,
      camera,
      fov,
      ...('near' in (MOTIONS[state.lesson]?.(0, start) ?? {}) && { near: start.near }),
    };
    here.unshift(choice('lesson', state.lesson in MOTIONS ? moved : {}));
  }
  return isTouring ? [tour, ...here] : [...here, tour];
}

/** Runs a task that needs the stage to itself. Then the page goes on from where it was. */
async function withPagePaused(
  { store, loop, truth }: Dependencies,
  task: () => Promise<void>,
): Promise<void> {
  loop.setPaused(true);
  truth.discard();
  // Or the labels would say “measuring…” throughout.
  store.set({});
  try {
    await task();
  } finally {
    loop.setPaused(false);
    loop.stateChanged();
  }
}

async function record(stage: Stage, clip: Clip, dialog: ClipDialog): Promise<void> {
  const recorder = await Recorder.start(stage, clip);
  const frames = frameCountOf(clip);
  let file = new Blob();
  try {
    for (let frame = 0; frame < frames && !dialog.signal.aborted; frame++) {
      file = (await recorder.next()).reduce(withPiece, file);
      dialog.showProgress(frame + 1, frames);
      // A frame that needs nothing built leaves the page no turn to show that, or to hear Cancel.
      await new Promise((resolve) => setTimeout(resolve));
    }
  } finally {
    await recorder.close();
  }
  if (!dialog.signal.aborted)
    download(`planet-depth-${nameOf(clip)}.${clip.format}`, file, MEDIA_TYPES[clip.format]);
}

/** Asks what to record, records it with the panes and overlay that are on the page, and downloads it. */
export function saveClip(deps: Dependencies): void {
  if (ClipDialog.isOpen) return;
  const dialog: ClipDialog = new ClipDialog(choicesFor(deps.store.state, deps.tour.isPlaying), (clip) =>
    withPagePaused(deps, () => record(deps.stage, clip, dialog)),
  );
}
