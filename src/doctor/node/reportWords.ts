import { MARK_COLOURS, type ObjectDetails } from '../schema.js';
import { formatPair } from '../../app/truth/Fight.js';
import { formatShare } from '../../common/units.js';
import { escape, htmlReport } from '../../common/html.js';
import { printable } from '../../common/printable.js';
import type { DoctorFight, DoctorPrescription, DoctorReport } from './DoctorReport.js';

/* A report in words, for the terminal and as a page. */

/** A screenful has room for so many. The report has the rest. */
const MAX_PRINTED = 5;
const LONGEST_LINE = 400;

const count = (number: number, one: string, many = `${one}s`) => `${number} ${number === 1 ? one : many}`;

export const verdictOf = ({ fights }: DoctorReport) =>
  fights.length === 0 ? 'No fight was found.' : `${count(fights.length, 'fight')} found.`;

/** What was looked at, which is all that "no fight" speaks for. */
function scopeOf({ examined: { canvases, views, moments, vantages }, device }: DoctorReport): string {
  const where = canvases.length === 1 ? canvases[0] : count(canvases.length, 'canvas', 'canvases');
  const others = vantages > 0 ? ` and from ${count(vantages, 'other camera')}` : '';
  return `Examined: ${count(views, 'view')} on ${where}, at ${count(moments, 'moment')}${others}. Driver: ${device.renderer}.`;
}

/** A path through `children` tells the user little, so the line that made the object takes its place. */
function headingOf(fight: DoctorFight, { examined }: DoctorReport): string {
  const { objects, details } = fight;
  const isPath = (name: string) => name.includes('.children[');
  const names = objects.map((name, i) =>
    isPath(name) && details[i]?.source ? `${details[i].type} at ${details[i].source}` : name,
  );
  // One line may make both, in a loop.
  const isTold = names[0] !== names[1] || objects[0] === objects[1];
  const shown = isTold ? names : names.map((name, i) => `${name} (${objects[i]})`);
  const pair = formatPair({ objects: shown.map((name) => printable(name, 120)) });
  const lines = [
    ...new Set(details.flatMap(({ source }, i) => (source && !isPath(objects[i] ?? '') ? source : []))),
  ];
  const where = examined.canvases.length > 1 ? ` of ${fight.canvas}` : '';
  const tail = `${fight.vantage ? ', not yet on screen' : ''}${lines.length > 0 ? ` (${lines.join(', ')})` : ''}`;
  return `${pair}: ${fight.cause}, ${formatShare(fight.share)} of the pixels${where}${tail}`;
}

/** How far a clean result holds. */
function forecastOf({ forecast }: DoctorReport): string[] {
  if (forecast.length === 0) return [];
  const gaps = forecast.map(({ gap, distance }) =>
    distance === null
      ? `a gap of ${gap} holds to the far plane`
      : `a gap of ${gap} fights beyond ${distance}`,
  );
  return [
    `With near ${forecast[0].near} and ${forecast[0].depthBits} bits, in the scene’s units: ${gaps.join('; ')}.`,
  ];
}

const cheaperLead = (summary: string) =>
  `Cheaper, but safe only from the cameras that were examined: ${summary}`;

function describe({ type, geometry, colour, texture, position, source, callers }: ObjectDetails): string {
  const made = source ? `; made at ${[source, ...callers].join(' ← ')}` : '';
  return `${[type, geometry, colour, texture && `texture ${texture}`].filter(Boolean).join(', ')}, at (${position.join(', ')})${made}`;
}

/** A fight of one object with itself names that once. */
const detailLines = ({ details }: DoctorFight) => [...new Set(details.map(describe))];

function proofOf(
  { verdict, shareAfter, changedElsewhere }: DoctorPrescription,
  { share }: DoctorReport,
): string {
  const figures = `${formatShare(share)} of the pixels fought before, and ${formatShare(shareAfter ?? share)} after`;
  return {
    proven: `This cure is proven on that frame: ${figures}, and nothing else changed.`,
    harmful: `This cure does harm: ${figures}, but it changed ${formatShare(changedElsewhere ?? 0)} elsewhere. Compare the pictures.`,
    'not enough': `This cure is not enough: ${figures}.`,
    'not tried': 'No cure that could be tried was of use. This advice is not tried.',
  }[verdict];
}

const codeLines = ({ code }: { code: string }) => code.split('\n').filter(Boolean);

/** For the terminal, as soon as the page has been examined. */
export function findingsText(report: DoctorReport): string {
  const { fights, notes } = report;
  const blocks = fights
    .slice(0, MAX_PRINTED)
    .map((fight, i) => [
      `${i + 1}. ${headingOf(fight, report)}`,
      ...[fight.why, ...detailLines(fight)].map((line) => `   ${line}`),
    ]);
  const more = fights.length > MAX_PRINTED ? [`${fights.length - MAX_PRINTED} more are in the report.`] : [];
  return [
    [`${report.address}: ${verdictOf(report)}`, scopeOf(report)],
    ...blocks,
    [...more, ...forecastOf(report), ...notes],
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => printable(line, LONGEST_LINE)).join('\n'))
    .join('\n\n');
}

/** For the terminal, once the cures have been tried. */
export function prescriptionText(prescription: DoctorPrescription, report: DoctorReport): string {
  const { summary, install, passedOver, cheaper } = prescription;
  const indented = (lines: string[]) => lines.map((line) => `    ${line}`).join('\n');
  return [
    [...passedOver, proofOf(prescription, report), summary].join('\n'),
    indented(install ? [install] : []),
    indented(codeLines(prescription)),
    ...(cheaper ? [cheaperLead(cheaper.summary), indented(codeLines(cheaper))] : []),
  ]
    .filter(Boolean)
    .join('\n\n');
}

const paragraph = (text: string) => `<p>${escape(text)}</p>`;
const figure = (image: string, caption: string) =>
  `<figure><a href="${image}"><img src="${image}" alt="${caption}"></a><figcaption>${caption}</figcaption></figure>`;
const pair = (before: string, after: string | null, note = '') =>
  `<div class="pair">${figure(before, `Before${note}`)}${after ? figure(after, `With the cure${note}`) : ''}</div>`;

function fightSection(fight: DoctorFight, index: number, report: DoctorReport): string {
  const { why, crops, shareAfter } = fight;
  return [
    `<section><h2 class="fight"><b style="color:${MARK_COLOURS[index]}">${index + 1}</b> ${escape(headingOf(fight, report))}</h2>`,
    paragraph(shareAfter === null ? why : `${why} With the cure, ${formatShare(shareAfter)} are left.`),
    `<ul>${detailLines(fight)
      .map((line) => `<li>${escape(line)}</li>`)
      .join('')}</ul>`,
    `${pair(crops.before, crops.after, ', enlarged')}</section>`,
  ].join('');
}

function prescriptionSection(prescription: DoctorPrescription, report: DoctorReport): string {
  const { summary, install, code, image, passedOver, cheaper } = prescription;
  return [
    '<section><h2>The cure</h2>',
    ...[proofOf(prescription, report), summary].map(paragraph),
    ...[install, code].filter(Boolean).map((text) => `<pre>${escape(text as string)}</pre>`),
    ...(cheaper ? [paragraph(cheaperLead(cheaper.summary)), `<pre>${escape(cheaper.code)}</pre>`] : []),
    ...passedOver.map(paragraph),
    `${image ? pair(report.image, image) : ''}</section>`,
  ].join('');
}

/** The doctor's index.html. */
export function doctorPage(report: DoctorReport): string {
  const { address, fights, prescription, notes } = report;
  return htmlReport('planet-depth doctor', [
    ...[`${address}: ${verdictOf(report)}`, scopeOf(report), ...forecastOf(report), ...notes].map(paragraph),
    figure(
      report.markedImage,
      fights.length > 0 ? 'The pixels that fight, by the numbers below' : 'The page',
    ),
    ...fights.map((fight, i) => fightSection(fight, i, report)),
    ...(prescription ? [prescriptionSection(prescription, report)] : []),
  ]);
}
