import type { Change } from '../schema.js';
import { cropName, FILES } from './DoctorReport.js';
import type { ExaminedDocument, Findings } from './findings.js';
import type { RemotePage } from './RemotePage.js';

/** Files for the output folder, by name. */
export type Files = ReadonlyMap<string, Uint8Array>;

/** An enlarged part of each of a document's listed fights, with some changes in place. */
export async function cropsOf(
  page: RemotePage,
  { listed }: Findings,
  document: ExaminedDocument,
  { when, changes }: { when: 'before' | 'after'; changes: readonly Change[] },
): Promise<Files> {
  const own = listed.filter((each) => each.document === document);
  if (own.length === 0) return new Map();
  const crops = await page.script.call(document.frame, 'crops', {
    fights: own.map(({ index }) => index),
    changes,
  });
  return new Map(
    own
      .slice(0, crops.length)
      .map((each, i) => [cropName(listed.indexOf(each), when), Buffer.from(crops[i], 'base64')]),
  );
}

/** The page as it is, the page with its fights marked, and each fight enlarged. */
export async function photograph(page: RemotePage, findings: Findings): Promise<Files> {
  const { documents, listed } = findings;
  const before = await page.screenshot();
  for (const { frame, diagnosis } of documents) {
    const numbers = diagnosis.fights.map((fight) => 1 + listed.findIndex((each) => each.fight === fight));
    if (numbers.length > 0) await page.script.call(frame, 'mark', numbers);
  }
  const files: [string, Uint8Array][] = [
    [FILES.before, before],
    [FILES.marked, listed.length > 0 ? await page.screenshot() : before],
  ];
  for (const document of documents)
    files.push(...(await cropsOf(page, findings, document, { when: 'before', changes: [] })));
  return new Map(files);
}
