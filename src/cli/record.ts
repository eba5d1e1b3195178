import { basename, dirname } from 'node:path';
import { isContentView } from '../app/camera/views.js';
import { canvasOf, frameCountOf, type Clip } from '../app/clip/Clip.js';
import { readLinkStrictly } from '../app/state/link.js';
import { panesOf } from '../app/frame/FrameDescription.js';
import { OutputFolder } from './output/OutputFolder.js';
import { Progress } from './Progress.js';
import { planRecord, type RecordOptions, type RecordPlan } from './recordPlan.js';
import { addModel, addTiles, aimAtContent, checkTiles, tilesProgress } from './userContent.js';
import { withHeadlessApp, type Session } from './withHeadlessApp.js';

/** Enough for the longest clip at the highest rate, so that the names sort in order. */
const FRAME_DIGITS = 5;
const FRAME_NAMES = new RegExp(`^\\d{${FRAME_DIGITS}}\\.png$`);
/** A line for each frame would flood a log, so progress is told at most this many times. */
const MAX_STEPS = 100;

const frameName = (frame: number) => `${String(frame + 1).padStart(FRAME_DIGITS, '0')}.png`;

/** Opens the model or the tileset, and returns the clip with its own view aimed at it. */
async function withContent(session: Session, plan: RecordPlan): Promise<Clip> {
  const { clip, link, model, tiles, distance } = plan;
  if (model) await addModel(session, model, [link]);
  if (tiles) await addTiles(session, tiles);
  const [{ picture }] = panesOf(clip.state, canvasOf(clip));
  if (isContentView(clip.state.view))
    await aimAtContent(session, link, picture.width / picture.height, distance);
  return { ...clip, state: readLinkStrictly(link) };
}

/** Writes each frame's pieces to the file that `fileOf` names. */
async function recordFrames(
  session: Session,
  clip: Clip,
  out: OutputFolder,
  fileOf: (frame: number) => string,
) {
  const frames = frameCountOf(clip);
  const recorder = await session.headless.startClip(clip);
  async function recordRange(first: number, end: number): Promise<void> {
    for (let frame = first; frame < end; frame++)
      for (const { position, bytes } of await recorder.next()) out.writeAt(fileOf(frame), position, bytes);
  }
  const detail = () => tilesProgress(session);
  // The first frame waits for the whole scene, so it is left out of the estimate.
  await new Progress(1, detail).step('loading', 1, () => recordRange(0, 1));
  const progress = new Progress(frames - 1, detail);
  const stride = Math.ceil(frames / MAX_STEPS);
  for (let first = 1; first < frames; first += stride) {
    const end = Math.min(first + stride, frames);
    await progress.step(`frame ${first + 1} of ${frames}`, end - first, () => recordRange(first, end));
  }
  return { drawing: await recorder.secondsDrawing(), tiles: await session.headless.tilesReport() };
}

export async function record(options: RecordOptions): Promise<void> {
  const plan = await planRecord(options);
  const { format, width, height } = plan.clip;
  const frames = frameCountOf(plan.clip);
  const isFolder = format === 'png';
  const fileOf = isFolder ? frameName : () => basename(plan.out);
  const files = Array.from({ length: isFolder ? frames : 1 }, (_, frame) => fileOf(frame));
  // The end of an earlier, longer clip would be taken for part of this one.
  const out = isFolder
    ? new OutputFolder(plan.out, files, { series: FRAME_NAMES })
    : new OutputFolder(dirname(plan.out), files, { isUsersChoice: options.out !== undefined });
  try {
    const { drawing, tiles } = await withHeadlessApp(
      options,
      async (session) => recordFrames(session, await withContent(session, plan), out, fileOf),
      () => out.discard(),
    );
    out.publish();
    const times = `${process.uptime().toFixed(1)} s, of which ${drawing.toFixed(1)} s was drawing`;
    console.error(`Recorded ${frames} frame${frames === 1 ? '' : 's'} of ${width}×${height} in ${times}.`);
    console.log(plan.out);
    checkTiles(tiles);
  } finally {
    out.discard();
  }
}
