import type { PageFight, Status } from '../../doctor/protocol.js';
import type { FightingPair } from '../../truth/Fight.js';
import { formatShare } from '../../truth/Score.js';
import { Progress } from '../Progress.js';
import { printable } from '../table.js';
import { explain, offersFor, type Offer } from './cures.js';
import type { RemotePage } from './RemotePage.js';

export interface DoctorFight extends FightingPair, Pick<PageFight, 'share' | 'jitter'> {
  readonly why: string;
  readonly cure: {
    readonly summary: string;
    readonly code: string;
    /** Null unless the cure was put into the page, and the page examined again. */
    readonly shareAfter: number | null;
    readonly image: string | null;
  };
}

/** report.json, and what `--json` prints. Fields may be added, but none is removed or changes its meaning. */
export interface DoctorReport {
  readonly version: 1;
  readonly address: string;
  readonly canvas: string;
  readonly image: string;
  readonly markedImage: string;
  /** Of all fights together, listed or not. */
  readonly share: number;
  readonly fights: DoctorFight[];
  readonly notes: string[];
}

/** As many as there are cures that can be tried. */
const MOST_TRIALS = 6;
const afterImageOf = (trial: number) => `after-${trial + 1}.png`;
/** Every picture that may be written. No name comes from the page. */
export const PICTURES = [
  'before.png',
  'marked.png',
  ...Array.from({ length: MOST_TRIALS }, (_, i) => afterImageOf(i)),
];

export interface Examination {
  readonly report: DoctorReport;
  readonly files: Map<string, Uint8Array>;
}

/** Examines a page, and tries cures on it until each fight has one that works, or there are no more. */
export async function examinePage(page: RemotePage, status: Status): Promise<Examination> {
  const progress = new Progress(3);
  const files = new Map<string, Uint8Array>();
  const notes =
    status.canvases > 1
      ? [
          `The page has ${status.canvases} canvases. The largest that three.js draws was examined: ${status.canvas?.label}.`,
        ]
      : [];
  const diagnosis = await progress.step(`examining ${status.canvas?.draws} draws`, 1, () => page.diagnose());
  const { pairs, views, viewsLeft } = diagnosis;
  if (pairs > diagnosis.fights.length)
    notes.push(
      `Those are the largest of ${pairs} pairs that fight, in ${formatShare(diagnosis.share)} of the pixels. All are marked.`,
    );
  if (viewsLeft > 0)
    notes.push(
      `Each frame has ${views} scenes or cameras. They were taken by the number of their draws, and the last ${viewsLeft} not examined.`,
    );
  if (diagnosis.skipped.length > 0) {
    const note = `These could not be examined, since their shaders did not compile for it: ${diagnosis.skipped.map((name) => printable(name)).join(', ')}.`;
    if (diagnosis.fights.length === 0)
      throw new Error(`No fight was found, but that is no clean bill. ${note}`);
    notes.push(note);
  }
  files.set('before.png', await page.screenshot());
  await page.tell('mark');
  files.set('marked.png', await page.screenshot());

  const trials = new Map<string, { shares: (number | null)[]; image: string; png: Uint8Array }>();
  async function tried({ code, change }: Offer) {
    if (change && !trials.has(code) && trials.size < MOST_TRIALS) {
      const shares = await progress.step(`trying cure ${trials.size + 1}`, 2 ** -trials.size, () =>
        page.tryCure(change),
      );
      trials.set(code, { shares, image: afterImageOf(trials.size), png: await page.screenshot() });
    }
    return trials.get(code);
  }

  const fights: DoctorFight[] = [];
  for (const [index, fight] of diagnosis.fights.entries()) {
    const results = [];
    for (const offer of offersFor(fight, diagnosis)) {
      const trial = await tried(offer);
      const shareAfter = trial?.shares[index] ?? null;
      results.push({ offer, trial, shareAfter });
      if (shareAfter === 0) break;
    }
    // One that was not tried may work; one that was tried and left more than half did not.
    const { offer, trial, shareAfter } = results.reduce((a, b) =>
      (b.shareAfter ?? fight.share / 2) < (a.shareAfter ?? fight.share / 2) ? b : a,
    );
    const shown = shareAfter === null ? undefined : trial;
    if (shown) files.set(shown.image, shown.png);
    const { objects, gap, distance, cause, share, jitter } = fight;
    const cure = { summary: offer.summary, code: offer.code, shareAfter, image: shown?.image ?? null };
    fights.push({ objects, gap, distance, cause, share, jitter, why: explain(fight, diagnosis), cure });
  }
  await page.tell('resume');
  const canvas = status.canvas?.label ?? '';
  return {
    report: {
      version: 1,
      address: page.address,
      canvas,
      image: 'before.png',
      markedImage: 'marked.png',
      share: diagnosis.share,
      fights,
      notes,
    },
    files,
  };
}
