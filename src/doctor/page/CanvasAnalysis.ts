import type { Vantage } from '../schema.js';
import type { DetectedFight } from './describeFight.js';
import type { ViewFindings } from './examine.js';
import { pairKey } from './findCandidates.js';
import type { Adjustment } from './FrameRecorder.js';
import type { Perturbation } from './perturbations.js';
import type { Picture } from './pictures.js';
import type { PagePass } from './RecordedFrame.js';
import type { RendererInspector } from './RendererInspector.js';

/** Another camera than the page's, and the pairs that need not be found from there, since they are known already. */
export interface AlternateCamera {
  readonly vantage: Vantage;
  readonly move: Adjustment;
  readonly known: ReadonlySet<string>;
}

/** Some passes of one canvas's recorded frame, seen from the page's own cameras or from another. */
export interface CanvasSubject {
  readonly inspector: RendererInspector;
  readonly passes: readonly PagePass[];
  readonly alternateCamera: AlternateCamera | null;
}

/** What a subject shows at the held moment. */
export interface CanvasAnalysis extends CanvasSubject {
  readonly views: readonly ViewFindings[];
}

const withCamera = ({ alternateCamera }: CanvasSubject, cure: readonly Adjustment[]) =>
  alternateCamera ? [alternateCamera.move, ...cure] : cure;

/** Draws the subject's passes again, with a cure or without, and finds their fights. */
export function analyse(subject: CanvasSubject, cure: readonly Adjustment[] = []): CanvasAnalysis {
  const { inspector, passes } = subject;
  return {
    ...subject,
    views: passes.flatMap((pass) => inspector.examine(pass, withCamera(subject, cure)) ?? []),
  };
}

/** The whole frame, as the user would see it. */
export const pictureOf = (
  subject: CanvasSubject,
  cure: readonly Adjustment[],
  perturbation?: Perturbation,
): Picture => subject.inspector.picture(withCamera(subject, cure), perturbation);

/** False for a pair that was known before the subject's alternate camera was tried. */
export const isNewIn = ({ alternateCamera }: CanvasSubject, { objects }: DetectedFight) =>
  !alternateCamera?.known.has(pairKey(objects));

export const newFightsOf = (analysis: CanvasAnalysis) =>
  analysis.views.flatMap(({ findings }) => findings).filter((fight) => isNewIn(analysis, fight));

/** Of the canvas's pixels, those in any of the new fights. */
export function shareOf(analysis: CanvasAnalysis): number {
  const { width, height } = analysis.inspector.size;
  return new Set(newFightsOf(analysis).flatMap(({ pixels }) => pixels)).size / (width * height);
}
