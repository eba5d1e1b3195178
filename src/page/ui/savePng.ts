import { LEGENDS } from '../../compare/legends.js';
import { labelAreaOf } from '../../compare/panes.js';
import { drawDivider, drawLabel, drawLegend, labelSize, withCredits } from '../../compare/sheet.js';
import { labelOf } from '../../stage/Shot.js';
import type { Stage } from '../../stage/Stage.js';
import type { Store } from '../Store.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { LiveTruth } from '../LiveTruth.js';
import { writeLink } from '../../state/link.js';
import { encodePng } from '../../state/pngState.js';
import { showsFigures } from '../../state/state.js';
import { download } from './dom.js';
import { showMessage } from './messages.js';
import { pictureName } from './pictureName.js';

interface Dependencies {
  readonly stage: Stage;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
  /** Whether the picture and its figures are final. */
  isIdle(): boolean;
}

/** The canvas at full size; a comparison gets its labels, and an overlay its legend. */
export async function savePng({ stage, loop, store, truth, isIdle }: Dependencies): Promise<void> {
  // A picture that is about to be complete is worth the wait; one that keeps moving is taken as it is.
  const stillFor = writeLink(store.state);
  while (!store.state.drift && !isIdle() && writeLink(store.state) === stillFor)
    await new Promise((resolve) => setTimeout(resolve, 100));
  loop.drawInFull();
  const { state, panes, width } = loop.shot;
  // The list of fights may be showing one alone. The figures, and the link in the file, are of them all.
  if (loop.scores !== truth.scores) {
    stage.painter.draw(loop.shot, truth.scores);
    loop.repaint();
  }
  const picture = stage.gpu.snapshot();
  const size = Math.min(labelSize(panes[0].picture.width), labelSize(width / 2));
  if (state.layout === 'wipe') drawDivider(picture, panes[1].shown);
  if (showsFigures(state)) {
    panes.forEach((pane, i) => {
      const note = stage.figuresOf(pane, state, truth.scores?.[i]);
      drawLabel(picture, labelAreaOf(pane), labelOf(pane), note, size);
    });
  }
  if (state.overlay !== 'none') drawLegend(picture, LEGENDS[state.overlay], size);
  try {
    download(
      `${pictureName(state)}.png`,
      encodePng(withCredits(picture.canvas, stage.content.credits), writeLink(state)),
      'image/png',
    );
  } catch (error) {
    showMessage((error as Error).message);
  }
}
