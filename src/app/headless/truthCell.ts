import type { Material } from 'three';
import { newCanvas } from '../compare/newCanvas.js';
import type { SheetCell } from '../compare/sheet.js';
import { GroundTruth } from '../frame/GroundTruth.js';
import type { PaneDescription, FrameDescription } from '../frame/FrameDescription.js';
import type { Engine } from '../frame/Engine.js';
import { isInDoubt, type Score } from '../truth/Score.js';
import { formatShare } from '../../common/units.js';
import { TruePixels } from '../truth/TruePixels.js';
import { OPEN_RANGE } from '../truth/types.js';

/** One is the most precise near the eye, and the other on a distant subject. Neither is taken on trust. */
const SOURCES = ['reversed-float', 'fitted'];
/** Magenta, which nothing in our world is. */
const UNKNOWN_COLOUR = [255, 0, 255, 255];

/** The panes to take pixels from, in turn. The referee judges one sample of a pixel, so none has MSAA. */
function sourcesFor(pane: PaneDescription): PaneDescription[] {
  const { near, far } = pane.range;
  const open = { near: Math.min(near, OPEN_RANGE.near), far: Math.max(far, OPEN_RANGE.far) };
  return [pane.range, open].flatMap((range) =>
    SOURCES.map((strategy) => ({
      ...pane,
      range,
      strategy,
      shadow: SOURCES[0],
      samples: 0,
      origin: null,
      overlay: 'none',
    })),
  );
}

/** The verdicts on the nearest surface, and on the solid one that shows through it where it is a cloud or glass. */
async function judge(engine: Engine, pane: PaneDescription): Promise<Uint8Array[]> {
  const { gpu, liveScene } = engine;
  const referee = await engine.referee();
  // With no signal, nothing stops it.
  const [score] = (await new GroundTruth(gpu, liveScene, referee, [pane]).score({
    isBrief: true,
  })) as Score[];
  const blended = liveScene.judgedMeshes.filter(({ material }) => (material as Material).transparent);
  if (blended.length === 0) return [score.verdicts];
  return [score.verdicts, await referee.verdictsBehind(blended, pane.strategy)];
}

/** A shadow map has a depth buffer too, and that one is only measured. */
async function shadowNote(engine: Engine, pane: PaneDescription): Promise<string[]> {
  if (!pane.sceneLayout.isFloodlit) return [];
  const [{ shadowWrong }] = (await new GroundTruth(engine.gpu, engine.liveScene, await engine.referee(), [
    pane,
  ]).score()) as Score[];
  return shadowWrong ? [`${formatShare(shadowWrong)} wrongly lit or shaded`] : [];
}

/** What a perfect depth buffer shows of a settled frame of one pane. Its note owns up to every pixel that is not that. */
export async function truthCell(engine: Engine, description: FrameDescription): Promise<SheetCell> {
  const { painter, gpu } = engine;
  const { width, height } = description;
  const [pane] = description.panes;
  const sources = sourcesFor(pane);
  const truth = new TruePixels(width, height, UNKNOWN_COLOUR);
  for (const source of sources) {
    const layers = await judge(engine, source);
    const drawn = { ...description, panes: [source] };
    painter.draw(drawn);
    painter.checkPicture(drawn);
    truth.offer(gpu.snapshot().getImageData(0, 0, width, height).data, layers);
    if (truth.unknown + truth.undecidable === 0) break;
  }
  const { unknown, undecidable } = truth;
  const notes = [
    ...(unknown > 0 ? [`${formatShare(unknown)} unknown, in magenta`] : []),
    ...(isInDoubt({ undecidable }) ? [`${formatShare(undecidable)} undecidable`] : []),
    ...(await shadowNote(engine, sources[0])),
    ...(pane.samples > 0 ? ['no MSAA'] : []),
  ];
  if (gpu.isLost) throw new Error('The WebGL context was lost. Try a smaller --size.');
  const picture = newCanvas(width, height);
  picture.putImageData(new ImageData(truth.colours, width, height), 0, 0);
  return { image: picture.canvas, label: 'perfect depth buffer', note: notes.join(', ') };
}
