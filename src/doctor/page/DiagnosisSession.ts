import type { Change, Trial } from '../schema.js';
import { pictureOf, type CanvasAnalysis } from './CanvasAnalysis.js';
import { onScreen, type Detection } from './detect.js';
import { baselineOf, type Baseline } from './harm.js';
import type { CanvasWatch } from './pageHooks.js';
import { cropOf, layMarksOver, showOnly } from './pictures.js';
import { tryCure } from './tryCure.js';
import { withCure } from './withCure.js';

/** Keeps a detection while the page is held, for the command line's later calls. It owns the marks on the page, and hides its HTML. */
export class DiagnosisSession {
  /** Shows the page's HTML again. */
  readonly showHtml: () => void;
  private marks: HTMLElement[] = [];
  /** Drawn for the first trial, since a page with no fight needs none. */
  private baselines?: readonly Baseline[];

  constructor(
    readonly detection: Detection,
    private readonly canvases: CanvasWatch,
  ) {
    this.showHtml = showOnly(onScreen(detection).flatMap((analysis) => this.elementOf(analysis) ?? []));
  }

  /** Scrolls to the first fight, or else to the first canvas. */
  bringIntoView(): void {
    const { fights, analyses } = this.detection;
    const analysis = fights[0]?.analysis ?? analyses[0];
    if (analysis)
      this.elementOf(analysis)?.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
  }

  mark(numbers: readonly number[]): void {
    const { fights, described } = this.detection;
    this.marks = onScreen(this.detection).flatMap((analysis) => {
      const element = this.elementOf(analysis);
      const marks = fights
        .filter((fight) => fight.analysis === analysis)
        .map((fight) => ({ pixels: fight.pixels, number: numbers[described.indexOf(fight)] ?? 0 }));
      return element ? layMarksOver(element, analysis.inspector.size, marks) : [];
    });
  }

  tryCure(changes: readonly Change[]): Trial {
    this.baselines ??= this.detection.analyses.map(baselineOf);
    return tryCure(this.detection, this.baselines, changes);
  }

  show(changes: readonly Change[]): void {
    this.removeMarks();
    withCure(changes, this.detection.targets, (cure) => {
      for (const analysis of onScreen(this.detection)) pictureOf(analysis, cure);
    });
  }

  crops(indices: readonly number[], changes: readonly Change[]): string[] {
    const { described, targets } = this.detection;
    const fights = indices.map((index) => described[index]);
    const analyses = [...new Set(fights.map(({ analysis }) => analysis))];
    const pictures = withCure(changes, targets, (cure) =>
      analyses.map((analysis) => pictureOf(analysis, cure)),
    );
    return fights.map(({ analysis, pixels }) => cropOf(pictures[analyses.indexOf(analysis)], pixels));
  }

  /** A page that draws only on demand would otherwise go on showing the last cure. */
  end(): void {
    this.showHtml();
    this.removeMarks();
    if (this.detection.fights.length > 0) this.show([]);
  }

  private removeMarks(): void {
    for (const marks of this.marks.splice(0)) marks.remove();
  }

  private elementOf({ inspector }: CanvasAnalysis): HTMLCanvasElement | null {
    return this.canvases.elementOf(inspector.renderer.domElement);
  }
}
