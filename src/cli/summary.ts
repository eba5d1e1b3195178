import { isContentView } from '../app/camera/views.js';
import { formatDoubt, isBarelySeen, isInDoubt } from '../app/truth/Score.js';
import { formatShare } from '../common/units.js';
import { coplanarAdvice, FIGHT_HEADINGS, fightRow } from './fightRows.js';
import {
  cellOf,
  isCounted,
  jitterLines,
  titleOf,
  unjudgedLines,
  type Report,
  type Result,
} from './report.js';
import { table } from './table.js';

const nameOf = (result: Result) => `${titleOf(result)} in ${result.view}`;

/** With one view, so many fights are printed for each result. With more, only its worst. */
const FIGHTS_PER_RESULT = 3;

function fightsTable({ views, results }: Report): string[] {
  const rows = results.flatMap((result) =>
    result.fights
      .slice(0, views.length > 1 ? 1 : FIGHTS_PER_RESULT)
      .map((fight) => [result.view, titleOf(result), ...fightRow(fight)]),
  );
  return rows.length > 0
    ? [table([['view', 'strategy', ...FIGHT_HEADINGS], ...rows]), ...coplanarAdvice(results)]
    : [];
}

/** The figures on stdout, and on stderr any doubt that is large enough to hide a fault. */
export function printSummary(report: Report): void {
  const { results, model, tiles } = report;
  const shares = [
    'wrong',
    'undecidable',
    'flicker',
    ...(model || tiles ? (['coverage'] as const) : []),
  ] as const;
  const hasShadows = results.some(({ shadowWrong }) => shadowWrong !== undefined);
  const rows = results.map((result) => [
    result.view,
    titleOf(result),
    ...shares.map((share) => cellOf(result, share)),
    ...(hasShadows ? [result.shadowWrong === undefined ? '' : formatShare(result.shadowWrong)] : []),
    result.frameMs.toFixed(1),
  ]);
  const headings = ['view', 'strategy', ...shares, ...(hasShadows ? ['shadowWrong'] : []), 'ms'];
  console.log(
    [
      table([headings, ...rows]),
      ...fightsTable(report),
      ...jitterLines(results),
      ...unjudgedLines(results),
    ].join('\n\n'),
  );
  const unseen = results.find(
    ({ view, coverage, unjudged }) =>
      isContentView(view) && isBarelySeen(coverage) && unjudged !== 'points and lines',
  );
  if (unseen)
    console.error(
      `${(model ?? tiles)?.name} covers only ${formatShare(unseen.coverage)} of the frame, so its figures say little. ` +
        'Aim at it with --turn, --camera or --fov.',
    );
  for (const result of results.filter(isCounted).filter(isInDoubt)) {
    const cures = [
      ...(result.coplanar > 0 ? ['pass --coplanar last, or move coplanar faces apart'] : []),
      ...(result.coplanar < result.undecidable ? ['a larger --size shrinks the snapping'] : []),
    ];
    console.error(
      `${nameOf(result)}: ${formatDoubt(result)}. No depth buffer could settle those pixels here, so they ` +
        `are not counted as wrong. To judge them: ${cures.join('; ')}.`,
    );
  }
}

/** Throws if a result is over `--max-wrong` or was not wholly judged, and says so if one keeps within it only by the benefit of the doubt. */
export function checkLimit(report: Report, limit: number, asGiven: string | undefined): void {
  if (asGiven === undefined) return;
  const results = report.results.filter(isCounted);
  const unjudged = unjudgedLines(report.results);
  for (const result of results.filter(({ wrong }) => wrong <= limit && unjudged.length === 0)) {
    if (result.wrong + result.undecidable > limit || isInDoubt(result))
      console.error(
        `--max-wrong ${asGiven} passes ${nameOf(result)}, but leaves out ${formatDoubt(result)}.`,
      );
    if (isContentView(result.view) && result.coverage <= limit)
      console.error(
        `--max-wrong ${asGiven} cannot fail ${nameOf(result)}: it covers only ${formatShare(result.coverage)} of the frame.`,
      );
  }
  const failures = results.filter(({ wrong }) => wrong > limit);
  if (failures.length === 0 && unjudged.length === 0) return;
  if (failures.length === 0)
    throw new Error(`--max-wrong ${asGiven} cannot pass what was not judged. ${unjudged.join(' ')}`);
  const list = failures.map((result) => `${nameOf(result)} (${formatShare(result.wrong)})`).join(', ');
  throw new Error(`More than --max-wrong ${asGiven} of the pixels are wrong: ${list}.`);
}
