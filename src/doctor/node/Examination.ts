import { readFileSync } from 'node:fs';
import type { Frame } from 'puppeteer-core';
import { MOST_FIGHTS, type Device, type Diagnosis, type PageFight } from '../schema.js';
import { formatShare } from '../../app/truth/Score.js';
import { printable } from '../../cli/table.js';
import type { Offer } from './cures/Offer.js';
import {
  changesOf,
  isGone,
  isHarmless,
  leftOf,
  prescribe,
  type Attempt,
  type Prescription,
} from './cures/prescribe.js';
import {
  cropName,
  FILES,
  type DoctorFight,
  type DoctorPrescription,
  type DoctorReport,
} from './DoctorReport.js';
import { explain, warningsFor } from './explain.js';
import type { PageStatus, RemotePage } from './RemotePage.js';

/** One of the page's frames, the page itself or an iframe. Each is examined and cured by itself. */
interface Part {
  readonly frame: Frame;
  readonly diagnosis: Diagnosis;
  prescription?: Prescription;
}

/** A fight that the report lists, and its place in its part's diagnosis. */
interface Listed {
  readonly part: Part;
  readonly index: number;
  readonly fight: PageFight;
}

/** What a report needs from outside the examination. */
export interface Circumstances {
  readonly device: Device;
  readonly moments: number;
  readonly install: string;
}

const unique = <T>(list: readonly T[]) => [...new Set(list)];
const summaryOf = (offers: readonly Offer[]) => unique(offers.map(({ summary }) => summary)).join(' ');

/** One sentence for each kind of cure, with the least harm that it did. */
function describePassedOver(attempts: readonly Attempt[]): string[] {
  const nameOf = ({ offers }: Attempt) => offers.at(-1)?.name;
  return unique(attempts.map(nameOf)).map((name) => {
    const harms = attempts.filter((each) => nameOf(each) === name).map(({ trial }) => trial.changedElsewhere);
    return `Passed over: ${name}, which changed ${formatShare(Math.min(...harms))} of the pixels elsewhere.`;
  });
}

/** One moment of a page, which is held there from `of` until `resume`. */
export class Examination {
  readonly files = new Map<string, Uint8Array>();
  private readonly listed: Listed[];

  private constructor(
    private readonly page: RemotePage,
    private readonly status: PageStatus,
    private readonly parts: readonly Part[],
  ) {
    this.listed = parts
      .flatMap((part) =>
        part.diagnosis.fights.slice(0, MOST_FIGHTS).map((fight, index) => ({ part, index, fight })),
      )
      .sort(
        (a, b) =>
          Number(a.fight.vantage !== null) - Number(b.fight.vantage !== null) ||
          b.fight.share - a.fight.share,
      )
      .slice(0, MOST_FIGHTS);
  }

  static async of(page: RemotePage, status: PageStatus, explores: boolean): Promise<Examination> {
    const parts: Part[] = [];
    for (const frame of status.drawing)
      parts.push({ frame, diagnosis: await page.script.call(frame, 'diagnose', { explores }) });
    return new Examination(page, status, parts);
  }

  get hasFights(): boolean {
    return this.listed.length > 0;
  }

  /** Throws if it has found nothing, and has seen too little for that to mean anything. */
  checkWorth(): void {
    if (this.hasFights) return;
    if (this.gather('canvases').length === 0)
      throw new Error(
        `${this.page.address} could not be examined. ${this.unexamined.map((line) => printable(line, 400)).join(' ') || 'Its canvas is not in the page.'}`,
      );
    if (this.gather('skipped').length > 0)
      throw new Error(`No fight was found, but that is no clean bill. ${this.skippedNote}`);
  }

  async takePictures(): Promise<void> {
    const { page, files, parts, listed } = this;
    files.set(FILES.before, await page.screenshot());
    for (const part of parts) {
      const numbers = part.diagnosis.fights.map(
        (fight) => 1 + listed.findIndex((each) => each.fight === fight),
      );
      if (numbers.length > 0) await page.script.call(part.frame, 'mark', numbers);
    }
    files.set(
      FILES.marked,
      this.hasFights ? await page.screenshot() : (files.get(FILES.before) as Uint8Array),
    );
    for (const part of parts) await this.takeCrops(part, 'before');
  }

  async cure(): Promise<void> {
    const { page, files } = this;
    let trials = 0;
    for (const part of this.parts.filter(({ diagnosis }) => diagnosis.fights.length > 0)) {
      part.prescription = await prescribe(part.diagnosis, (changes) => {
        console.error(`Trying cure ${++trials}: ${unique(changes.map(({ kind }) => kind)).join(', ')}…`);
        return page.script.call(part.frame, 'tryCure', changes);
      });
      const { chosen } = part.prescription;
      if (chosen) await this.takeCrops(part, 'after');
      await page.script.call(part.frame, 'show', changesOf(chosen?.offers ?? []));
    }
    if (this.attempts.length > 0) files.set(FILES.after, await page.screenshot());
    if (this.offers.some(({ needsLibrary }) => needsLibrary))
      files.set(
        FILES.library,
        readFileSync(new URL(/* @vite-ignore */ `../doctor/${FILES.library}`, import.meta.url)),
      );
  }

  async resume(): Promise<void> {
    for (const { frame } of this.parts) await this.page.script.call(frame, 'resume');
  }

  /** Of all that is known so far. Before `cure` it has the findings alone. */
  report({ device, moments, install }: Circumstances): DoctorReport {
    const prescription = this.prescriptionWith(install);
    const fights = this.listed.map((each, i) => this.fightOf(each, i, prescription));
    const [canvases, views] = [this.gather('canvases'), this.gather('views')];
    const sumOf = (key: 'pairs' | 'vantages') =>
      this.parts.reduce((sum, { diagnosis }) => sum + diagnosis[key], 0);
    const share = Math.max(...this.parts.map(({ diagnosis }) => diagnosis.share));
    const { pendingRequests } = this.page;
    return {
      version: 1,
      address: this.page.address,
      device,
      canvas: fights[0]?.canvas ?? canvases[0],
      examined: { canvases, views: views.length, moments, vantages: sumOf('vantages') },
      unexamined: this.unexamined,
      image: FILES.before,
      markedImage: FILES.marked,
      share,
      fights,
      prescription,
      notes: [
        ...(sumOf('pairs') > fights.length
          ? [
              `Those are the largest of ${sumOf('pairs')} pairs that fight, in ${formatShare(share)} of the pixels. The others are marked in white.`,
            ]
          : []),
        ...this.gather('notes'),
        ...this.unexamined.map((line) => `Not examined. ${line}`),
        ...(pendingRequests > 0
          ? [
              `The page was still waiting for ${pendingRequests} of its requests, so there may be more to draw.`,
            ]
          : []),
        ...warningsFor(device, views),
      ],
    };
  }

  private gather<Key extends 'canvases' | 'views' | 'skipped' | 'unexamined' | 'notes'>(
    key: Key,
  ): Diagnosis[Key][number][] {
    return this.parts.flatMap(({ diagnosis }): Diagnosis[Key][number][] => [...diagnosis[key]]);
  }

  private get skippedNote(): string {
    return `These have shaders that did not compile for the examination: ${this.gather('skipped')
      .map((name) => printable(name))
      .join(', ')}.`;
  }

  private get unexamined(): string[] {
    const { foreign, unreached } = this.status;
    return [
      ...this.gather('unexamined'),
      ...(this.gather('skipped').length > 0 ? [this.skippedNote] : []),
      ...foreign.map((label) => `On ${label}: it is drawn by another engine, by WebGPU or in a worker.`),
      ...(unreached > 0 ? [`${unreached} of the page’s iframes could not be reached.`] : []),
    ];
  }

  private get attempts() {
    return this.parts.flatMap(({ prescription }) => prescription?.chosen ?? []);
  }

  private get offers(): Offer[] {
    return this.attempts.flatMap(({ offers }) => offers);
  }

  private async takeCrops(part: Part, when: 'before' | 'after'): Promise<void> {
    if (part.diagnosis.fights.length === 0) return;
    const crops = await this.page.script.call(
      part.frame,
      'crops',
      changesOf(part.prescription?.chosen?.offers ?? []),
    );
    this.listed.forEach(
      (each, i) =>
        each.part === part && crops[each.index] && this.files.set(cropName(i, when), crops[each.index]),
    );
  }

  private prescriptionWith(install: string): DoctorPrescription | null {
    const prescriptions = this.parts.flatMap(({ prescription }) => prescription ?? []);
    if (prescriptions.length === 0) return null;
    const { attempts, offers } = this;
    const advice = prescriptions.flatMap((each) => each.advice);
    const isTried = attempts.length > 0;
    const leftIn = ({ prescription, diagnosis }: Part) =>
      prescription?.chosen ? leftOf(prescription.chosen.trial) : diagnosis.share;
    const isEnough =
      advice.length === 0 && this.parts.every((part) => isGone(part.diagnosis.share, leftIn(part)));
    let verdict: DoctorPrescription['verdict'] = isEnough ? 'proven' : 'not enough';
    if (!attempts.every(({ trial }) => isHarmless(trial))) verdict = 'harmful';
    const adviceHeading =
      isTried && advice.some(({ code }) => code.length > 0) ? ['// For what is left, not tried:'] : [];
    return {
      summary: [summaryOf(offers), isTried && advice.length > 0 ? 'For what is left:' : '', summaryOf(advice)]
        .filter(Boolean)
        .join(' '),
      code: [
        ...offers.flatMap(({ code }) => code),
        ...adviceHeading,
        ...advice.flatMap(({ code }) => code),
      ].join('\n'),
      install: offers.some(({ needsLibrary }) => needsLibrary) ? install : null,
      verdict: isTried ? verdict : 'not tried',
      shareAfter: isTried ? Math.max(...this.parts.map(leftIn)) : null,
      changedElsewhere: isTried ? Math.max(...attempts.map(({ trial }) => trial.changedElsewhere)) : null,
      image: this.files.has(FILES.after) ? FILES.after : null,
      passedOver: prescriptions.flatMap(({ passedOver }) => describePassedOver(passedOver)),
    };
  }

  private fightOf(
    { part: { diagnosis, prescription: own }, index, fight }: Listed,
    place: number,
    prescription: DoctorPrescription | null,
  ): DoctorFight {
    const { objects, gap, distance, cause, share, jitter, vantage } = fight;
    const view = diagnosis.views[fight.view];
    const trial = own?.chosen?.trial;
    const after = cropName(place, 'after');
    return {
      ...{ objects, gap, distance, cause, share, jitter, vantage },
      why: explain(fight, view),
      canvas: diagnosis.canvases[view.canvas],
      details: fight.members.map((member) => diagnosis.objects[member].details),
      crops: { before: cropName(place, 'before'), after: this.files.has(after) ? after : null },
      cure: {
        summary: prescription?.summary ?? '',
        code: prescription?.code ?? '',
        shareAfter: trial?.shares[index] ?? null,
        changedElsewhere: trial?.changedElsewhere ?? null,
        image: (trial && prescription?.image) ?? null,
      },
    };
  }
}
