import { LEGENDS } from '../../compare/legends.js';
import { labelAreaOf } from '../../compare/panes.js';
import { drawDivider, drawLabel, drawLegend, labelSize, withCredits } from '../../compare/sheet.js';
import { GroundTruth } from '../../frame/GroundTruth.js';
import type { Scores } from '../../frame/Painter.js';
import {
  labelOf,
  savedStateOf,
  withOverlay,
  type FrameOptions,
  type FrameDescription,
} from '../../frame/FrameDescription.js';
import type { Engine } from '../../frame/Engine.js';
import { writeLink } from '../../state/link.js';
import { encodePng } from '../../state/pngState.js';
import { showsFigures, type State } from '../../state/state.js';
import { download } from './dom.js';
import { showMessage } from './messages.js';
import { pictureName } from './pictureName.js';

/** What the page showed, or was about to, when Save PNG was pressed. */
export interface Pressed {
  readonly state: State;
  readonly frameOptions: FrameOptions;
  /** Its figures, if they were in. */
  readonly scores: Scores;
}

/** Null where the page would show none. A picture without its figures is still worth saving. */
async function judge(engine: Engine, description: FrameDescription, signal: AbortSignal): Promise<Scores> {
  if (!showsFigures(description.state) || description.state.drift) return null;
  try {
    const scores = await new GroundTruth(
      engine.gpu,
      engine.liveScene,
      await engine.referee(),
      description.panes,
    ).score({
      signal,
    });
    const plain = withOverlay(description, 'none');
    engine.painter.draw(plain);
    engine.painter.checkPicture(plain);
    return scores;
  } catch (error) {
    showMessage(`The picture is saved without figures. ${(error as Error).message}`);
    return null;
  }
}

/** A comparison gets its labels, and an overlay its legend. */
function annotate(
  picture: CanvasRenderingContext2D,
  engine: Engine,
  description: FrameDescription,
  scores: Scores,
): void {
  const { state, panes, width } = description;
  const size = Math.min(labelSize(panes[0].picture.width), labelSize(width / 2));
  if (state.layout === 'wipe') drawDivider(picture, panes[1].shown);
  if (showsFigures(state)) {
    panes.forEach((pane, i) =>
      drawLabel(picture, labelAreaOf(pane), labelOf(pane), engine.figuresOf(pane, state, scores?.[i]), size),
    );
  }
  if (state.overlay !== 'none') drawLegend(picture, LEGENDS[state.overlay], size);
}

/** Downloads a frame at full size and in full detail. It needs the engine to itself. The signal makes it throw. */
export async function savePng(engine: Engine, pressed: Pressed, signal: AbortSignal): Promise<void> {
  const { state, frameOptions } = pressed;
  engine.world.streamer.setFadeStep(1);
  const description = await engine.settle(state, frameOptions, signal);
  const scores = pressed.scores ?? (await judge(engine, description, signal));
  signal.throwIfAborted();
  engine.painter.draw(description, scores);
  const picture = engine.gpu.snapshot();
  if (engine.gpu.isLost) throw new Error('The WebGL context was lost.');
  annotate(picture, engine, description, scores);
  const { credits } = engine.content;
  const png = encodePng(withCredits(picture.canvas, credits), writeLink(savedStateOf(description)), credits);
  download(`${pictureName(state)}.png`, png, 'image/png');
}
