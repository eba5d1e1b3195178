import { isContentView } from '../camera/views.js';
import { LEGENDS } from '../compare/legends.js';
import { drawLabel, drawLegend, labelSize, newCanvas, withCredits } from '../compare/sheet.js';
import { formatDistance } from '../precision/units.js';
import type { Scores } from '../stage/Painter.js';
import { labelOf, type Shot } from '../stage/Shot.js';
import { formatScore } from '../truth/Score.js';

export interface Annotations {
  readonly scores: Scores;
  /** Whether the clip's motion moves the near plane. */
  readonly movesNear: boolean;
  /** False for a model on its own, whose place over the city means nothing. */
  readonly showsAltitude: boolean;
  readonly credits: string;
}

/** A clip is watched from the back of a room, so its labels are those of a picture this share of its width. */
const LABEL_SHARE = 0.75;
/** The heights of `drawLabel`'s tab and `drawLegend`'s row, over the size of their text. */
const [TAB_HEIGHT, LEGEND_HEIGHT] = [1.8, 2];
/** In pixels, as on the page. */
const DIVIDER_WIDTH = 2;

/** The words beside a pane's name. */
function noteOf({ state, panes }: Shot, index: number, { scores, movesNear }: Annotations): string {
  const { ownNear, range } = panes[index];
  // A pane's own fixed near is in its name already.
  const changes = ownNear === null ? movesNear || state.near === 'auto' : ownNear === 'auto';
  return [
    ...(changes ? [`near ${formatDistance(range.near)}`] : []),
    ...(scores ? [formatScore(scores[index], isContentView(state.view))] : []),
  ].join(', ');
}

/** Draws over a frame its labels, the wipe's divider, the altitude, and any legend and credits. */
export function annotate(frame: CanvasRenderingContext2D, shot: Shot, annotations: Annotations): void {
  const { state, panes, width, height } = shot;
  const size = labelSize(LABEL_SHARE * width);
  if (state.layout === 'wipe') {
    frame.fillStyle = '#ffffff';
    frame.fillRect(panes[1].shown.x - DIVIDER_WIDTH / 2, 0, DIVIDER_WIDTH, height);
  }
  panes.forEach((pane, i) => drawLabel(frame, pane.shown, labelOf(pane), noteOf(shot, i, annotations), size));

  let bottom = height;
  if (state.overlay !== 'none') {
    drawLegend(frame, LEGENDS[state.overlay], size);
    bottom -= LEGEND_HEIGHT * size;
  }
  if (annotations.credits) {
    // Over the picture and not under it, since every frame must have the same size.
    const band = withCredits(newCanvas(width, 1).canvas, annotations.credits);
    bottom -= band.height;
    frame.drawImage(band, 0, bottom);
  }
  if (!annotations.showsAltitude) return;
  const tab = { x: 0, y: bottom - TAB_HEIGHT * size, width, height: TAB_HEIGHT * size };
  drawLabel(frame, tab, 'altitude', formatDistance(panes[0].setup.pose.altitude), size);
}
