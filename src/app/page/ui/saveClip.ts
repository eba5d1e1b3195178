import { frameCountOf, nameOf, type Clip, type Subject } from '../../clip/Clip.js';
import type { FileChunk } from '../../clip/Encoder.js';
import { Recorder } from '../../clip/Recorder.js';
import type { Engine } from '../../frame/Engine.js';
import { MOTIONS } from '../../state/lessonMotions.js';
import { readLink } from '../../state/link.js';
import { viewState, type State } from '../../state/state.js';
import type { LiveTruth } from '../LiveTruth.js';
import type { EngineQueue } from '../EngineQueue.js';
import type { Store } from '../Store.js';
import type { Tour } from '../Tour.js';
import { ClipDialog, type Choice } from './ClipDialog.js';
import { download } from './dom.js';
import { showMessage } from './messages.js';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
  readonly tour: Tour;
  readonly truth: LiveTruth;
  readonly queue: EngineQueue;
}

const MEDIA_TYPES = { mp4: 'video/mp4', webm: 'video/webm', gif: 'image/gif', png: 'image/png' };

/** A Blob refers to its parts without copying them, and the browser moves a large one to disk. */
const withPiece = (file: Blob, { position, bytes }: FileChunk) =>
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

async function record({ engine, truth }: Dependencies, clip: Clip, dialog: ClipDialog): Promise<void> {
  // The referee holds one scene at a time.
  truth.discard();
  const recorder = await Recorder.start(engine, clip);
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
  if (dialog.signal.aborted) showMessage('The clip was cancelled, and nothing was saved.', { kind: 'note' });
  else download(`planet-depth-${nameOf(clip)}.${clip.format}`, file, MEDIA_TYPES[clip.format]);
}

/** Asks what to record, records it with the panes and overlay that are on the page, and downloads it. */
export function saveClip(deps: Dependencies): void {
  if (ClipDialog.isOpen) return;
  const dialog: ClipDialog = new ClipDialog(choicesFor(deps.store.state, deps.tour.isPlaying), (clip) =>
    deps.queue.hold(() => record(deps, clip, dialog)),
  );
}
