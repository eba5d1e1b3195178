import type { Frame } from 'puppeteer-core';
import { MAX_FIGHTS } from '../../app/truth/Fight.js';
import { printable } from '../../common/printable.js';
import { compareFights, type Cameras, type Diagnosis, type PageFight } from '../schema.js';
import type { PageStatus, RemotePage } from './RemotePage.js';

/** The page itself, or one of its iframes. Each is examined and cured by itself. */
export interface ExaminedDocument {
  readonly frame: Frame;
  readonly diagnosis: Diagnosis;
}

/** A fight that the report lists, and its index in its document's diagnosis. */
export interface ListedFight {
  readonly document: ExaminedDocument;
  readonly index: number;
  readonly fight: PageFight;
}

/** What was found at one moment of a page. */
export interface Findings {
  readonly documents: readonly ExaminedDocument[];
  readonly listed: readonly ListedFight[];
  /** In sentences: all that was left out. */
  readonly unexamined: readonly string[];
}

function skippedNoteOf(documents: readonly ExaminedDocument[]): string | null {
  const names = documents.flatMap(({ diagnosis }) => diagnosis.skipped).map((name) => printable(name));
  if (names.length === 0) return null;
  return `These have shaders that did not compile for the examination: ${names.join(', ')}.`;
}

export function findingsOf(
  documents: readonly ExaminedDocument[],
  { foreign, unreached }: Pick<PageStatus, 'foreign' | 'unreached'>,
): Findings {
  const listed = documents
    .flatMap((document) => document.diagnosis.fights.map((fight, index) => ({ document, index, fight })))
    .sort((a, b) => compareFights(a.fight, b.fight))
    .slice(0, MAX_FIGHTS);
  const skipped = skippedNoteOf(documents);
  const unexamined = [
    ...documents.flatMap(({ diagnosis }) => diagnosis.unexamined),
    ...(skipped ? [skipped] : []),
    ...foreign.map((label) => `On ${label}: it is drawn by another engine, by WebGPU or in a worker.`),
    ...(unreached > 0 ? [`${unreached} of the page’s iframes could not be reached.`] : []),
  ];
  return { documents, listed, unexamined };
}

/** The page is held at the moment that was examined until `resume` is called. */
export async function findFights(page: RemotePage, status: PageStatus, cameras: Cameras): Promise<Findings> {
  const documents: ExaminedDocument[] = [];
  for (const frame of status.drawing)
    documents.push({ frame, diagnosis: await page.script.call(frame, 'diagnose', cameras) });
  return findingsOf(documents, status);
}

export async function resume(page: RemotePage, { documents }: Findings): Promise<void> {
  for (const { frame } of documents) await page.script.call(frame, 'resume');
}

/** Throws if no fight was found, and too little was seen for that to mean anything. */
export function checkConclusive({ documents, listed, unexamined }: Findings, address: string): void {
  if (listed.length > 0) return;
  if (documents.every(({ diagnosis }) => diagnosis.canvases.length === 0)) {
    const why = unexamined.map((line) => printable(line, 400)).join(' ') || 'Its canvas is not in the page.';
    throw new Error(`${address} could not be examined. ${why}`);
  }
  const skipped = skippedNoteOf(documents);
  if (skipped) throw new Error(`No fight was found, but that is no clean bill. ${skipped}`);
}
