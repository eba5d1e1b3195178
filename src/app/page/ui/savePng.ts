import { LEGENDS } from '../../compare/legends.js';
import { labelAreaOf } from '../../compare/panes.js';
import { drawDivider, drawLabel, drawLegend, labelSize, withCredits } from '../../compare/sheet.js';
import { GroundTruth } from '../../frame/GroundTruth.js';
import type { Scores } from '../../frame/Painter.js';
import { labelOf, savedStateOf, withOverlay, type Exposure, type Shot } from '../../frame/Shot.js';
import type { Stage } from '../../frame/Stage.js';
import { writeLink } from '../../state/link.js';
import { encodePng } from '../../state/pngState.js';
import { showsFigures, type State } from '../../state/state.js';
import { download } from './dom.js';
import { showMessage } from './messages.js';
import { pictureName } from './pictureName.js';

/** What the page showed, or was about to, when Save PNG was pressed. */
export interface Pressed {
  readonly state: State;
  readonly exposure: Exposure;
  /** Its figures, if they were in. */
  readonly scores: Scores;
}

/** Null where the page would show none. A picture without its figures is still worth saving. */
async function judge(stage: Stage, shot: Shot, signal: AbortSignal): Promise<Scores> {
  if (!showsFigures(shot.state) || shot.state.drift) return null;
  try {
    const scores = await new GroundTruth(stage.gpu, stage.rig, await stage.referee(), shot.panes).score({
      signal,
    });
    const plain = withOverlay(shot, 'none');
    stage.painter.draw(plain);
    stage.painter.checkPicture(plain);
    return scores;
  } catch (error) {
    showMessage(`The picture is saved without figures. ${(error as Error).message}`);
    return null;
  }
}

/** A comparison gets its labels, and an overlay its legend. */
function annotate(picture: CanvasRenderingContext2D, stage: Stage, shot: Shot, scores: Scores): void {
  const { state, panes, width } = shot;
  const size = Math.min(labelSize(panes[0].picture.width), labelSize(width / 2));
  if (state.layout === 'wipe') drawDivider(picture, panes[1].shown);
  if (showsFigures(state)) {
    panes.forEach((pane, i) =>
      drawLabel(picture, labelAreaOf(pane), labelOf(pane), stage.figuresOf(pane, state, scores?.[i]), size),
    );
  }
  if (state.overlay !== 'none') drawLegend(picture, LEGENDS[state.overlay], size);
}

/** Downloads a frame at full size and in full detail. It needs the stage to itself. The signal makes it throw. */
export async function savePng(stage: Stage, pressed: Pressed, signal: AbortSignal): Promise<void> {
  const { state, exposure } = pressed;
  stage.world.streamer.setFadeStep(1);
  const shot = await stage.settle(state, exposure, signal);
  const scores = pressed.scores ?? (await judge(stage, shot, signal));
  signal.throwIfAborted();
  stage.painter.draw(shot, scores);
  const picture = stage.gpu.snapshot();
  if (stage.gpu.isLost) throw new Error('The WebGL context was lost.');
  annotate(picture, stage, shot, scores);
  const { credits } = stage.content;
  const png = encodePng(withCredits(picture.canvas, credits), writeLink(savedStateOf(shot)), credits);
  download(`${pictureName(state)}.png`, png, 'image/png');
}
