import { Vector3 } from 'three';
import { MAX_FIGHTS } from '../../app/truth/Fight.js';
import { compareFights, MAX_DESCRIBED, type Cameras, type Vantage } from '../schema.js';
import { analyse, isNewIn, newFightsOf, type CanvasAnalysis } from './CanvasAnalysis.js';
import { kindOf } from './Crossings.js';
import type { DetectedFight } from './describeFight.js';
import { explore } from './explore.js';
import { pairKey } from './findCandidates.js';
import { eyeInProjection } from './largeNumbers.js';
import type { CanvasWatch } from './pageHooks.js';
import type { PagePass, RecordedFrame } from './RecordedFrame.js';
import type { RendererInspector } from './RendererInspector.js';
import { analyseFrom, vantageAt } from './vantages.js';
import type { CureTargets } from './withCure.js';

/** On a canvas with a shorter side than this, most fights would be too small to tell from crossings. */
const MIN_SIDE = 32;
/** Each takes as long to examine as a whole page. */
const MAX_VIEWS = 64;

/** A fight, and where it was found. */
export interface LocatedFight extends DetectedFight {
  readonly analysis: CanvasAnalysis;
  readonly pass: PagePass;
  readonly vantage: Vantage | null;
}

/** All that is found in the recorded frames of a page. */
export interface Detection {
  /** One for each canvas from the page's own cameras and from each of the user's, and those from `--explore`'s cameras that show a new fight. */
  readonly analyses: readonly CanvasAnalysis[];
  /** In the order of `compareFights`. */
  readonly fights: readonly LocatedFight[];
  /** Those of `fights` that the diagnosis tells of. */
  readonly described: readonly LocatedFight[];
  readonly targets: CureTargets;
  /** All the other cameras that were tried. */
  readonly vantages: readonly Vantage[];
  /** In sentences: what was left out, and what else is worth knowing. */
  readonly unexamined: readonly string[];
  readonly notes: readonly string[];
}

export const onScreen = ({ analyses }: Pick<Detection, 'analyses'>) =>
  analyses.filter(({ alternateCamera }) => !alternateCamera);

/** A canvas's analysis if it can have one, and the reasons for all that it leaves out. */
function analyseCanvas(
  inspector: RendererInspector,
  { views, scenesInTextures, hasMirror }: RecordedFrame,
  isShown: boolean,
): { analysis?: CanvasAnalysis; leftOut: string[] } {
  const { width, height } = inspector.size;
  // Some viewers test the driver on a small canvas that they never show.
  if (Math.min(width, height) < MIN_SIDE)
    return {
      leftOut: isShown ? ['it is too small to show a fight. Give it a size, or a larger --size.'] : [],
    };
  const leftOut: string[] = [];
  const passes: PagePass[] = [];
  for (const pass of views.slice(0, MAX_VIEWS)) {
    if ('isArrayCamera' in pass.camera)
      leftOut.push('it draws through an ArrayCamera. Give it one camera for this test.');
    else if (!inspector.recorder.canRepeat(pass))
      leftOut.push(
        'something hooks its draws for one frame at a time. If that is an older planet-depth, call install().',
      );
    else passes.push(pass);
  }
  if (views.length > MAX_VIEWS)
    leftOut.push(`the ${views.length - MAX_VIEWS} smallest of its ${views.length} views.`);
  if (scenesInTextures > 0)
    leftOut.push(`what it draws only into textures: ${scenesInTextures} more of its scenes.`);
  if (hasMirror) leftOut.push('what shows in a mirror.');
  if (passes.length === 0) return { leftOut };
  const analysis = analyse({ inspector, passes, alternateCamera: null });
  if (analysis.views.length > 0) return { analysis, leftOut };
  return { leftOut: [...leftOut, 'nothing that it draws with a depth test is in view.'] };
}

/** The fights of some analyses in order, those of them to describe, and what the numbers in a cure will stand for. */
export function rankFights(
  analyses: readonly CanvasAnalysis[],
): Pick<Detection, 'fights' | 'described' | 'targets'> {
  const rankOf = ({ vantage, fight: { share } }: LocatedFight) => ({ vantage, share });
  const fights = analyses
    .flatMap((analysis) => {
      const vantage = analysis.alternateCamera?.vantage ?? null;
      return analysis.views.flatMap(({ pass, findings }) =>
        findings
          .filter((each) => isNewIn(analysis, each))
          .map((each) => ({ ...each, analysis, pass, vantage })),
      );
    })
    .sort((a, b) => compareFights(rankOf(a), rankOf(b)));

  const kinds = new Set<string>();
  const described: LocatedFight[] = [];
  for (const [i, fight] of fights.entries()) {
    const isWanted = i < MAX_FIGHTS || !kinds.has(kindOf(fight));
    kinds.add(kindOf(fight));
    if (isWanted && described.length < MAX_DESCRIBED) described.push(fight);
  }

  const shown = onScreen({ analyses });
  const views = shown.flatMap((analysis) => analysis.views.map(({ pass }) => pass));
  const targets = {
    inspectors: shown.map(({ inspector }) => inspector),
    views,
    cameras: [...new Set(views.map(({ camera }) => camera))],
    objects: [...new Set(described.flatMap(({ objects }) => objects))],
  };
  return { fights, described, targets };
}

/** Finds the fights in each renderer's last recorded frame. */
export function detect(
  inspectors: readonly RendererInspector[],
  canvases: CanvasWatch,
  { given, explores }: Cameras,
): Detection {
  const analyses: CanvasAnalysis[] = [];
  const [unexamined, notes]: string[][] = [[], []];
  const vantages: Vantage[] = [];
  for (const inspector of inspectors) {
    const { renderer, recorder } = inspector;
    if (!recorder.frame) continue;
    const label = canvases.labelOf(renderer.domElement);
    const isShown = canvases.elementOf(renderer.domElement) !== null;
    const { analysis, leftOut } = analyseCanvas(inspector, recorder.frame, isShown);
    unexamined.push(...leftOut.map((why) => `On ${label}: ${why}`));
    if (!analysis) continue;
    analyses.push(analysis);
    if (recorder.frame.hostDepthRange)
      notes.push(
        `Another engine draws on ${label} too. Only what three.js draws is examined, and is in the pictures of the cure.`,
      );

    if (!explores && given.length === 0) continue;
    const [main] = analysis.views;
    if (eyeInProjection(main.pass.camera).length() > 0) {
      unexamined.push(`On ${label}: other cameras, since its view is folded into its projection.`);
      continue;
    }
    const known = new Set(newFightsOf(analysis).map(({ objects }) => pairKey(objects)));
    for (const { position, target } of given) {
      const vantage = vantageAt('given', new Vector3(...position), new Vector3(...target));
      // It is kept even with no fight, since a cure must do no harm there.
      const other = analyseFrom(inspector, main, vantage, known);
      for (const { objects } of newFightsOf(other)) known.add(pairKey(objects));
      vantages.push(vantage);
      analyses.push(other);
    }
    if (!explores) continue;
    const explored = explore(inspector, main, known);
    vantages.push(...explored.tried);
    analyses.push(...explored.analyses);
  }
  return { analyses, ...rankFights(analyses), vantages, unexamined, notes };
}
