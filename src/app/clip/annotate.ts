import { LEGENDS } from '../compare/legends.js';
import { labelAreaOf } from '../compare/panes.js';
import { newCanvas } from '../compare/newCanvas.js';
import {
  drawDivider,
  drawLabel,
  drawLegend,
  LABEL_HEIGHT,
  LEGEND_HEIGHT,
  withCredits,
} from '../compare/sheet.js';
import { formatDistance } from '../../common/units.js';
import { labelOf, type FrameDescription } from '../frame/FrameDescription.js';
import { labelSizeOf } from './Clip.js';

export interface Annotations {
  /** For each pane: see `Engine.figuresOf`. */
  readonly figures: readonly string[];
  /** Whether the clip's motion moves the near plane. */
  readonly movesNear: boolean;
  /** False for a model on its own, whose place over the city means nothing. */
  readonly showsAltitude: boolean;
  readonly credits: string;
}

/** The words beside a pane's name. */
function noteOf(
  { state, panes }: FrameDescription,
  index: number,
  { figures, movesNear }: Annotations,
): string {
  const { ownNear, range } = panes[index];
  // A pane's own fixed near is in its name already.
  const changes = ownNear === null ? movesNear || state.near === 'auto' : ownNear === 'auto';
  return [
    ...(changes ? [`near ${formatDistance(range.near)}`] : []),
    ...(figures[index] ? [figures[index]] : []),
  ].join(', ');
}

/** Draws over a frame its labels, the wipe's divider, the altitude, and any legend and credits. */
export function annotate(
  frame: CanvasRenderingContext2D,
  description: FrameDescription,
  annotations: Annotations,
): void {
  const { state, panes, width, height } = description;
  const size = labelSizeOf(description);
  if (state.layout === 'wipe') drawDivider(frame, panes[1].shown);
  panes.forEach((pane, i) =>
    drawLabel(frame, labelAreaOf(pane), labelOf(pane), noteOf(description, i, annotations), size),
  );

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
  const tab = { x: 0, y: bottom - LABEL_HEIGHT * size, width, height: LABEL_HEIGHT * size };
  drawLabel(frame, tab, 'altitude', formatDistance(panes[0].sceneLayout.pose.altitude), size);
}
