import { readFileSync } from 'node:fs';
import { changesScene } from '../schema.js';
import { changesOf, isGone, prescribe, type Prescription } from './cures/prescribe.js';
import { FILES } from './DoctorReport.js';
import type { ExaminedDocument, Findings } from './findings.js';
import { cropsOf, type Files } from './pictures.js';
import type { RemotePage } from './RemotePage.js';

export interface Cures {
  /** For each document that has a fight. */
  readonly prescriptions: ReadonlyMap<ExaminedDocument, Prescription>;
  /** The documents in which fights came back once the page had run on with its cure. */
  readonly undone: ReadonlySet<ExaminedDocument>;
  /** The pictures with the chosen cures, and the library if one of them needs it. */
  readonly files: Files;
}

export const NO_CURES: Cures = { prescriptions: new Map(), undone: new Set(), files: new Map() };

/** Tries cures in the held page. */
export async function tryCures(page: RemotePage, findings: Findings): Promise<Cures> {
  const prescriptions = new Map<ExaminedDocument, Prescription>();
  const files: [string, Uint8Array][] = [];
  let trials = 0;
  for (const document of findings.documents.filter(({ diagnosis }) => diagnosis.fights.length > 0)) {
    const prescription = await prescribe(document.diagnosis, (changes) => {
      console.error(`Trying cure ${++trials}: ${[...new Set(changes.map(({ kind }) => kind))].join(', ')}…`);
      return page.script.call(document.frame, 'tryCure', changes);
    });
    prescriptions.set(document, prescription);
    const changes = changesOf(prescription.chosen?.cures ?? []);
    if (prescription.chosen)
      files.push(...(await cropsOf(page, findings, document, { when: 'after', changes })));
    await page.script.call(document.frame, 'show', changes);
  }
  const chosen = [...prescriptions.values()].flatMap((each) => each.chosen ?? []);
  if (chosen.length > 0) files.push([FILES.after, await page.screenshot()]);
  if (chosen.some(({ cures }) => cures.some(({ needsLibrary }) => needsLibrary)))
    files.push([
      FILES.library,
      readFileSync(new URL(/* @vite-ignore */ `../doctor/${FILES.library}`, import.meta.url)),
    ]);
  // This comes last, since it ends the moment that was examined.
  const undone = new Set<ExaminedDocument>();
  for (const [document, prescription] of prescriptions) {
    const changes = changesOf(prescription.chosen?.cures ?? []);
    if (!changes.some(changesScene)) continue;
    console.error('Trying that cure on later frames…');
    const share = await page.script.call(document.frame, 'tryLater', changes);
    if (!isGone(document.diagnosis.share, share)) undone.add(document);
  }
  return { prescriptions, undone, files: new Map(files) };
}
