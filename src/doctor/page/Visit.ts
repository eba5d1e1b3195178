import type { Camera, Object3D } from 'three';
import { formatPair } from '../../app/truth/Fight.js';
import { kindOf } from './Crossings.js';
import type { Finding } from './describeFight.js';
import { describeObject } from './describeObject.js';
import type { ViewFindings } from './examine.js';
import type { Examiner } from './Examiner.js';
import { explore } from './explore.js';
import { pairKey } from './findContests.js';
import { eyeInProjection } from './largeNumbers.js';
import type { CanvasWatch } from './pageHooks.js';
import { cropOf, layMarksOver } from './pictures.js';
import {
  MOST_DESCRIBED,
  MOST_FIGHTS,
  type Change,
  type Diagnosis,
  type PageFight,
  type Trial,
} from '../schema.js';
import type { PagePass, RecordedFrame } from './RecordedFrame.js';
import { materialsOf } from './sceneGraph.js';
import { Sighting } from './Sighting.js';
import type { Sources } from './source/Sources.js';
import { withCure, type Patient } from './treat.js';

/** A finding, and where it was made. */
interface Located extends Finding {
  readonly sighting: Sighting;
  readonly pass: PagePass;
}

/** On a canvas with a shorter side than this, most fights would be too small to tell from crossings. */
const LEAST_SIDE = 32;
/** Each takes as long to examine as a whole page. */
const MOST_VIEWS = 64;
const MOST_NAMED = 3;

/** The place of a thing in a list, to which it is added if it is new. */
const numberIn = <T>(list: T[], thing: T) =>
  list.includes(thing) ? list.indexOf(thing) : list.push(thing) - 1;

const namesOf = (names: readonly string[]) =>
  names.slice(0, MOST_NAMED).join('; ') +
  (names.length > MOST_NAMED ? `; and ${names.length - MOST_NAMED} more` : '');

/** One examination of a page that is held at one moment, and the trials of cures on that same moment. */
export class Visit implements Patient {
  readonly examiners: Examiner[] = [];
  readonly views: PagePass[] = [];
  readonly cameras: Camera[] = [];
  readonly objects: Object3D[] = [];
  private readonly sightings: Sighting[] = [];
  /** Those on screen first, and then the larger. */
  private readonly findings: Located[];
  private readonly described: Located[];
  private readonly unexamined: string[] = [];
  private readonly notes: string[] = [];
  private vantages = 0;
  private marks: HTMLElement[] = [];

  constructor(
    all: readonly Examiner[],
    private readonly canvases: CanvasWatch,
    explores: boolean,
  ) {
    for (const examiner of all)
      if (examiner.recorder.frame) this.examineCanvas(examiner, examiner.recorder.frame);
    if (explores) for (const sighting of this.onScreen) this.exploreFrom(sighting);
    this.findings = this.sightings
      .flatMap((sighting) =>
        sighting.views.flatMap(({ pass, findings }) =>
          findings
            .filter((finding) => sighting.findings.includes(finding))
            .map((finding) => ({ ...finding, sighting, pass })),
        ),
      )
      .sort(
        (a, b) =>
          Number(a.sighting.detour !== null) - Number(b.sighting.detour !== null) ||
          b.fight.share - a.fight.share,
      );
    const kinds = new Set<string>();
    this.described = this.findings
      .filter((finding, i) => kinds.size < kinds.add(kindOf(finding)).size || i < MOST_FIGHTS)
      .slice(0, MOST_DESCRIBED);
  }

  async diagnosis(sources: Sources): Promise<Diagnosis> {
    const views = this.onScreen.flatMap(({ examiner, views }) =>
      views.map(({ pass, facts }) => ({
        ...facts,
        canvas: this.examiners.indexOf(examiner),
        camera: numberIn(this.cameras, pass.camera),
      })),
    );
    const scenes = new Map(
      this.described.flatMap(({ objects, pass }) => objects.map((object) => [object, pass.scene])),
    );
    const fights = this.described.map(({ fight, objects, pass, sighting }): PageFight => ({
      ...fight,
      view: this.views.indexOf(pass),
      members: objects.map((object) => numberIn(this.objects, object)),
      vantage: sighting.detour?.vantage ?? null,
    }));
    const materials: unknown[] = [];
    const objects = this.objects.map(async (object) =>
      describeObject(
        object,
        scenes.get(object) as Object3D,
        numberIn(materials, materialsOf(object)[0]),
        await sources.of(object),
      ),
    );
    const fromViews = <T>(pick: (view: ViewFindings) => T[]) =>
      this.onScreen.flatMap(({ views }) => views.flatMap(pick));
    const steady = fromViews(({ steady }) => steady.map(({ fight }) => formatPair(fight)));
    const crowded = fromViews(({ crowded }) => crowded);
    return {
      canvases: this.examiners.map((examiner) => this.labelOf(examiner)),
      views,
      vantages: this.vantages,
      objects: await Promise.all(objects),
      fights,
      pairs: this.findings.length,
      share: Math.max(0, ...this.sightings.map(({ share }) => share)),
      skipped: fromViews(({ skipped }) => skipped).slice(0, MOST_FIGHTS),
      unexamined: this.unexamined,
      notes: [
        ...this.notes,
        ...(steady.length > 0
          ? [`These lie in one plane, but the same one shows however the camera moves: ${namesOf(steady)}.`]
          : []),
        ...(crowded.length > 0
          ? [
              `These use nearly all of this driver’s samplers, so their colours and cut-outs were not taken into account: ${namesOf(crowded)}.`,
            ]
          : []),
      ],
    };
  }

  /** Scrolls to the first fight, or else to the first canvas. */
  bringIntoView(): void {
    const examiner = this.findings[0]?.sighting.examiner ?? this.examiners[0];
    if (examiner)
      this.elementOf(examiner)?.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
  }

  mark(numbers: readonly number[]): void {
    this.marks = this.onScreen.flatMap((sighting) => {
      const element = this.elementOf(sighting.examiner);
      const marks = this.findings
        .filter((finding) => finding.sighting === sighting)
        .map((finding) => ({
          pixels: finding.pixels,
          number: numbers[this.described.indexOf(finding)] ?? 0,
        }));
      return element ? layMarksOver(element, sighting.examiner.size, marks) : [];
    });
  }

  tryCure(changes: readonly Change[]): Trial {
    for (const sighting of this.sightings) sighting.takeBaseline();
    const left = { jitter: 0, precision: 0, coplanar: 0 };
    const shares = new Map<Located | undefined, number>();
    let [harmedPixels, changedElsewhere] = [0, 0];
    withCure(changes, this, (cure) => {
      for (const sighting of this.sightings) {
        const after = sighting.examine(cure);
        const before = this.findings.filter((finding) => finding.sighting === sighting);
        for (const { pass, findings, steady } of after) {
          const earlier = new Map(
            before
              .filter((finding) => finding.pass === pass)
              .map((finding) => [pairKey(finding.objects), finding]),
          );
          // A fight that has only become steady may have been settled the wrong way.
          for (const { objects, fight } of [
            ...findings,
            ...steady.filter(({ objects }) => earlier.has(pairKey(objects))),
          ]) {
            if (sighting.detour?.known.has(pairKey(objects))) continue;
            const same = earlier.get(pairKey(objects));
            shares.set(same, fight.share);
            left[(same?.fight ?? fight).cause] += fight.share;
          }
        }
        const harm = sighting.harmOf(cure, after);
        const { width, height } = sighting.examiner.size;
        harmedPixels = Math.max(harmedPixels, harm);
        changedElsewhere = Math.max(changedElsewhere, harm / (width * height));
      }
    });
    return {
      shares: this.described.map((finding) => shares.get(finding) ?? 0),
      left,
      harmedPixels,
      changedElsewhere,
    };
  }

  show(changes: readonly Change[]): void {
    this.removeMarks();
    withCure(changes, this, (cure) => this.onScreen.forEach((sighting) => sighting.picture(cure)));
  }

  crops(changes: readonly Change[]): string[] {
    const listed = this.described.slice(0, MOST_FIGHTS);
    const sightings = [...new Set(listed.map(({ sighting }) => sighting))];
    const pictures = withCure(changes, this, (cure) => sightings.map((sighting) => sighting.picture(cure)));
    return listed.map(({ sighting, pixels }) => cropOf(pictures[sightings.indexOf(sighting)], pixels));
  }

  /** A page that draws only on demand would otherwise go on showing the last cure. */
  end(): void {
    this.removeMarks();
    if (this.findings.length > 0) this.show([]);
  }

  private get onScreen(): Sighting[] {
    return this.sightings.filter(({ detour }) => !detour);
  }

  private removeMarks(): void {
    for (const marks of this.marks.splice(0)) marks.remove();
  }

  private elementOf({ renderer }: Examiner): HTMLCanvasElement | null {
    return this.canvases.elementOf(renderer.domElement);
  }

  private labelOf({ renderer }: Examiner): string {
    return this.canvases.labelOf(renderer.domElement);
  }

  private examineCanvas(examiner: Examiner, frame: RecordedFrame): void {
    const label = this.labelOf(examiner);
    const leaveOut = (why: string) => void this.unexamined.push(`On ${label}: ${why}`);
    const { width, height } = examiner.size;
    const { views, scenesInTextures } = frame;
    const isTiny = Math.min(width, height) < LEAST_SIDE;
    // Some viewers test the driver on a small canvas that they never show.
    if (isTiny && !this.elementOf(examiner)) return;
    if (isTiny) return leaveOut('it is too small to show a fight. Give it a size, or a larger --size.');
    const passes = views.slice(0, MOST_VIEWS).filter((pass) => {
      if ('isArrayCamera' in pass.camera)
        return leaveOut('it draws through an ArrayCamera. Give it one camera for this test.');
      return (
        examiner.recorder.canRepeat(pass) ||
        leaveOut(
          'something hooks its draws for one frame at a time. If that is an older planet-depth, call install().',
        )
      );
    });
    if (views.length > MOST_VIEWS)
      leaveOut(`the ${views.length - MOST_VIEWS} smallest of its ${views.length} views.`);
    if (scenesInTextures > 0)
      leaveOut(`what it draws only into textures: ${scenesInTextures} more of its scenes.`);
    if (passes.length === 0) return;
    const sighting = new Sighting(examiner, passes);
    if (sighting.views.length === 0) return leaveOut('nothing that it draws with a depth test is in view.');
    if (frame.hostRange)
      this.notes.push(
        `Another engine draws on ${label} too. Only what three.js draws is examined, and is in the pictures of the cure.`,
      );
    this.examiners.push(examiner);
    this.sightings.push(sighting);
    this.views.push(...sighting.views.map(({ pass }) => pass));
  }

  private exploreFrom({ examiner, views: [main], findings }: Sighting): void {
    if (eyeInProjection(main.pass.camera).length() > 0)
      return void this.unexamined.push(
        `On ${this.labelOf(examiner)}: --explore cannot move a camera whose view is in its projection.`,
      );
    const { tried, sightings } = explore(
      examiner,
      main,
      new Set(findings.map(({ objects }) => pairKey(objects))),
    );
    this.vantages += tried;
    this.sightings.push(...sightings);
  }
}
