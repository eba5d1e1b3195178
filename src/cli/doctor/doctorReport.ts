import { formatPair } from '../../truth/Fight.js';
import { formatShare } from '../../truth/Score.js';
import { escape, htmlReport } from '../html.js';
import { printable } from '../table.js';
import type { DoctorFight, DoctorReport } from './examinePage.js';

/** A screenful has room for so many. The report has the rest. */
const MOST_PRINTED = 5;
/** A cure has worked if no more than this share of a fight is left. */
const CURED = 0.02;
const CLEAN = 'No fight was found in this view.';

const headingOf = (fight: DoctorFight) =>
  `${formatPair({ objects: fight.objects.map((name) => printable(name, 120)) })}: ${fight.cause}, ${formatShare(fight.share)} of the pixels`;

function proofOf({ share, cure: { shareAfter } }: DoctorFight): string {
  if (shareAfter === null) return 'not tried';
  return `${shareAfter <= CURED * share ? 'proven' : 'tried, and not enough'}: ${formatShare(share)} before, ${formatShare(shareAfter)} after`;
}

/** Fights that have the same cure, together. */
function byCure(fights: readonly DoctorFight[]): DoctorFight[][] {
  const codes = [...new Set(fights.map(({ cure }) => cure.code))];
  return codes.map((code) => fights.filter(({ cure }) => cure.code === code));
}

export const verdictOf = ({ fights }: DoctorReport) =>
  fights.length === 0 ? CLEAN : `${fights.length} ${fights.length > 1 ? 'fights' : 'fight'} found.`;

/** For the terminal. */
export function doctorSummary(report: DoctorReport): string {
  const { fights, notes } = report;
  const groups = byCure(fights.slice(0, MOST_PRINTED)).map((group) =>
    [
      ...group.flatMap((fight) => [
        headingOf(fight),
        `  ${fight.why}`,
        `  The cure below is ${proofOf(fight)}.`,
      ]),
      '',
      `  ${group[0].cure.summary}`,
      ...group[0].cure.code.split('\n').map((line) => `      ${line}`),
    ].join('\n'),
  );
  const more =
    fights.length > MOST_PRINTED ? [`${fights.length - MOST_PRINTED} more are in the report.`] : [];
  return [
    `${report.address}: ${verdictOf(report)}`,
    ...groups,
    ...more,
    ...notes.map((note) => printable(note, 400)),
  ].join('\n\n');
}

const figure = (image: string, caption: string) =>
  `<figure><a href="${image}"><img src="${image}" alt="${caption}"></a><figcaption>${caption}</figcaption></figure>`;

/** The doctor's index.html. */
export function doctorPage(report: DoctorReport): string {
  const sections = byCure(report.fights).map((group) => {
    const { summary, code } = group[0].cure;
    const after = group.find(({ cure }) => cure.image)?.cure.image;
    const fights = group.map(
      (fight) =>
        `<h2 class="fight">${escape(headingOf(fight))}</h2><p>${escape(fight.why)} The cure is ${proofOf(fight)}.</p>`,
    );
    const pictures = after
      ? `<div class="pair">${figure(report.image, 'Before')}${figure(after, 'With the cure in the running page')}</div>`
      : '';
    return `<section>${fights.join('')}<p><b>${escape(summary)}</b></p><pre>${escape(code)}</pre>${pictures}</section>`;
  });
  const verdict = [`${report.address}, ${report.canvas}.`, verdictOf(report), ...report.notes].join(' ');
  const caption = report.fights.length > 0 ? 'The pixels that fight, in magenta' : 'The page';
  return htmlReport('planet-depth doctor', [
    `<p>${escape(verdict)}</p>`,
    figure(report.markedImage, caption),
    ...sections,
  ]);
}
