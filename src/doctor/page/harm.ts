import { pictureOf, type CanvasAnalysis } from './CanvasAnalysis.js';
import { looksDifferent } from './findCandidates.js';
import type { Adjustment } from './FrameRecorder.js';
import { DEPTH_PERTURBATIONS, JITTER_PERTURBATIONS } from './perturbations.js';
import type { Picture } from './pictures.js';
import { Snapshot } from './Snapshot.js';

/** In pixels. Antialiasing spreads a change this far, and a cure may move an edge by one. */
const MARGIN = 2;
/** In steps of float32: how far the end of its jitter may move an object's edge. */
const JITTER_STEPS = 3;
/** A cure that leaves less of the object that should show has hidden it, or cut it off. One that shook may change its shape. */
const MIN_KEPT = { steady: 0.9, shaking: 0.5 };

/** Dilation: sets every pixel that is within `reach` of one that is set, along rows and then along columns. */
export function dilate(mask: Uint8Array, width: number, reach: number): Uint8Array {
  return [
    { step: 1, length: width, nextLine: width },
    { step: width, length: mask.length / width, nextLine: 1 },
  ].reduce((source, { step, length, nextLine }) => {
    const grown = new Uint8Array(source.length);
    for (let line = 0; line < source.length / length; line++) {
      for (let i = 0, last = -Infinity; i < length + reach; i++) {
        if (i < length && source[line * nextLine + i * step]) last = i;
        if (i >= reach && i - last <= 2 * reach) grown[line * nextLine + (i - reach) * step] = 1;
      }
    }
    return grown;
  }, mask);
}

/**
 * What a cure is compared with: the picture without any, and a mask of the pixels that a cure may change.
 *
 * Behind an effect such as bloom, cured pixels rightly change the glow around them. So there the scene is compared
 * before the effects, and the effects are compared with the fighting objects hidden, which leaves them the same input.
 */
export interface Baseline {
  readonly analysis: CanvasAnalysis;
  /** What is to be applied for `picture`, and for the one that is compared with it. Empty if no effect follows. */
  readonly hiding: readonly Adjustment[];
  readonly picture: Picture;
  readonly mayChange: Uint8Array;
}

export function baselineOf(analysis: CanvasAnalysis): Baseline {
  const { views } = analysis;
  const findings = views.flatMap((view) => [...view.findings, ...view.steady]);
  const hasEffects =
    analysis.inspector.recorder.effects.length > 0 || views.some(({ pass }) => pass.state.target);
  const hideFighters: Adjustment = () =>
    findings.reduce((before, { objects }) => before.set(objects[0], { visible: false }), new Snapshot());
  const hiding = hasEffects && findings.length > 0 ? [hideFighters] : [];
  const picture = pictureOf(analysis, hiding);
  const shake = Math.max(0, ...findings.map(({ fight }) => fight.jitter?.pixels ?? 0));
  const mayChange = new Uint8Array(picture.pixels.length);
  for (const pixels of [
    ...findings.map(({ overlap }) => overlap),
    ...views.flatMap(({ unsettled }) => unsettled),
  ])
    for (const at of pixels) mayChange[at] = 1;
  // These find where else a fight shows, in a mirror or a glow, and with no perturbation, what changes by itself.
  for (const perturbation of [
    undefined,
    ...DEPTH_PERTURBATIONS,
    ...(shake > 0 ? JITTER_PERTURBATIONS : []),
  ]) {
    const { pixels } = pictureOf(analysis, hiding, perturbation);
    pixels.forEach((colour, at) => looksDifferent(colour, picture.pixels[at]) && (mayChange[at] = 1));
  }
  const reach = MARGIN + Math.ceil(JITTER_STEPS * shake);
  return { analysis, hiding, picture, mayChange: dilate(mayChange, picture.width, reach) };
}

/** How many pixels a cure spoils: those that change outside the fights, and those lost by an object that should show. */
export function harmOf(
  { analysis, hiding, picture, mayChange }: Baseline,
  after: CanvasAnalysis,
  cured: Picture,
): number {
  const changedBetween = (a: Uint32Array, b: Uint32Array) =>
    a.reduce((count, colour, at) => count + Number(!mayChange[at] && looksDifferent(colour, b[at])), 0);
  let harmed = changedBetween(picture.pixels, cured.pixels);
  for (const { pass, findings, shown, colours } of analysis.views) {
    const curedView = after.views.find((view) => view.pass === pass);
    if (hiding.length > 0 && curedView) harmed = Math.max(harmed, changedBetween(colours, curedView.colours));
    // An object that still fights shows by luck.
    const fighting = new Set(curedView?.findings.flatMap(({ objects }) => objects));
    // In a stack, the middle object should show over one and hide under another.
    const beneath = new Set(findings.map(({ objects }) => objects[1]));
    for (const [object, { jitter }] of new Map(findings.map(({ objects, fight }) => [objects[0], fight]))) {
      if (beneath.has(object) || fighting.has(object)) continue;
      const [was, is] = [shown.get(object) ?? 0, curedView?.shown.get(object) ?? 0];
      if (is < MIN_KEPT[jitter ? 'shaking' : 'steady'] * was) harmed += was - is;
    }
  }
  return harmed;
}
