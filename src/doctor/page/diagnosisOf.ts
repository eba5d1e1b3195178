import type { Object3D } from 'three';
import { materialsOf } from '../../library/three/materialsOf.js';
import { formatPair } from '../../app/truth/Fight.js';
import type { Diagnosis } from '../schema.js';
import { shareOf } from './CanvasAnalysis.js';
import { describeObject } from './describeObject.js';
import { onScreen, type Detection } from './detect.js';
import type { ViewFindings } from './examine.js';
import type { CanvasWatch } from './pageHooks.js';
import type { Sources } from './source/Sources.js';

/** A note names so many objects, and counts the rest. */
const MAX_NAMED = 3;
/** A close-up is under this share of the page's own distance from a surface. Less of a move may be chance. */
const CLOSE_UP = 0.5;

function noteOn(names: readonly string[], words: string): string[] {
  if (names.length === 0) return [];
  const rest = names.length > MAX_NAMED ? `; and ${names.length - MAX_NAMED} more` : '';
  return [`${words}: ${names.slice(0, MAX_NAMED).join('; ')}${rest}.`];
}

/** A detection as plain data, for the command line. Each object in it becomes its index in the detection's targets. */
export async function diagnosisOf(
  detection: Detection,
  canvases: Pick<CanvasWatch, 'labelOf'>,
  sources: Pick<Sources, 'of'>,
): Promise<Diagnosis> {
  const { targets, described, analyses } = detection;
  const views = onScreen(detection).flatMap((analysis, canvas) =>
    analysis.views.map((view) => ({ ...view, canvas })),
  );
  const scenes = new Map(
    described.flatMap(({ objects, pass }) => objects.map((object) => [object, pass.scene])),
  );
  const materials = [...new Set(targets.objects.map((object) => materialsOf(object)[0]))];
  const objects = targets.objects.map(async (object) =>
    describeObject(
      object,
      scenes.get(object) as Object3D,
      materials.indexOf(materialsOf(object)[0]),
      await sources.of(object),
    ),
  );
  /** A nearer plane must clip nothing that one of the user's own cameras sees. */
  const rangeOf = ({ pass, facts }: ViewFindings) => {
    const given = analyses.filter(({ alternateCamera }) => alternateCamera?.vantage.way === 'given');
    const all = [
      facts,
      ...given.flatMap((each) => each.views.filter((view) => view.pass === pass).map((view) => view.facts)),
    ];
    const nearest = Math.min(...all.map((each) => each.nearest));
    return {
      nearest,
      farthest: Math.max(...all.map(({ farthest }) => farthest)),
      hasCloseUp: nearest < CLOSE_UP * facts.nearest,
    };
  };
  const steady = views.flatMap((view) => view.steady.map(({ fight }) => formatPair(fight)));
  const crowded = views.flatMap((view) => view.crowded);
  return {
    canvases: targets.inspectors.map(({ renderer }) => canvases.labelOf(renderer.domElement)),
    views: views.map((view) => ({
      ...view.facts,
      ...rangeOf(view),
      canvas: view.canvas,
      camera: targets.cameras.indexOf(view.pass.camera),
    })),
    cameras: onScreen(detection).map((analysis) => analysis.views[0].pose),
    vantages: detection.vantages,
    objects: await Promise.all(objects),
    fights: described.map(({ fight, objects, pass, vantage }) => ({
      ...fight,
      view: targets.views.indexOf(pass),
      members: objects.map((object) => targets.objects.indexOf(object)),
      vantage,
    })),
    pairs: detection.fights.length,
    share: Math.max(0, ...analyses.map(shareOf)),
    skipped: views.flatMap(({ skipped }) => skipped),
    unexamined: detection.unexamined,
    notes: [
      ...detection.notes,
      ...noteOn(steady, 'These lie in one plane, but the same one shows however the camera moves'),
      ...noteOn(
        crowded,
        'These use nearly all of this driver’s samplers, so their colours and cut-outs were not taken into account',
      ),
    ],
  };
}
