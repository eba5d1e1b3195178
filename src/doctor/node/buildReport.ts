import { formatShare } from '../../common/units.js';
import type { DriverFacts } from '../schema.js';
import type { CureCandidate } from './cures/CureCandidate.js';
import { isGone, isHarmless, leftOf, type Attempt } from './cures/prescribe.js';
import {
  cropName,
  FILES,
  type DoctorFight,
  type DoctorPrescription,
  type DoctorReport,
} from './DoctorReport.js';
import { explain, warningsFor } from './explain.js';
import type { ExaminedDocument, Findings, ListedFight } from './findings.js';
import { depthBitsOf, forecastFor } from './forecast.js';
import type { Cures } from './tryCures.js';

/** What a report needs besides the findings and the cures. */
export interface Circumstances {
  readonly address: string;
  readonly device: DriverFacts;
  readonly moments: number;
  readonly pendingRequests: number;
  /** The command that installs the library. */
  readonly install: string;
}

const UNDONE =
  'The fights came back once the page had run on, so its own code undoes this. Make the change where that code places the object.';

const unique = <T>(list: readonly T[]) => [...new Set(list)];
const summaryOf = (cures: readonly CureCandidate[]) => unique(cures.map(({ summary }) => summary)).join(' ');

/** One sentence for each kind of cure, with the least harm that it did. */
function describePassedOver(attempts: readonly Attempt[]): string[] {
  const nameOf = ({ cures }: Attempt) => cures.at(-1)?.name;
  return unique(attempts.map(nameOf)).map((name) => {
    const harms = attempts.filter((each) => nameOf(each) === name).map(({ trial }) => trial.changedElsewhere);
    return `Passed over: ${name}, which changed ${formatShare(Math.min(...harms))} of the pixels elsewhere.`;
  });
}

function prescriptionOf({ documents }: Findings, cures: Cures, install: string): DoctorPrescription | null {
  const prescriptions = [...cures.prescriptions.values()];
  if (prescriptions.length === 0) return null;
  const attempts = prescriptions.flatMap(({ chosen }) => chosen ?? []);
  const chosen = attempts.flatMap((attempt) => attempt.cures);
  const advice = prescriptions.flatMap((each) => each.advice);
  const cheaper = prescriptions.flatMap((each) => each.cheaper);
  const isTried = attempts.length > 0;
  const leftIn = (document: ExaminedDocument) => {
    const trial = cures.prescriptions.get(document)?.chosen?.trial;
    return trial ? leftOf(trial) : document.diagnosis.share;
  };
  const isEnough =
    advice.length === 0 &&
    cures.undone.size === 0 &&
    documents.every((each) => isGone(each.diagnosis.share, leftIn(each)));
  let verdict: DoctorPrescription['verdict'] = isEnough ? 'proven' : 'not enough';
  if (!attempts.every(({ trial }) => isHarmless(trial))) verdict = 'harmful';
  const adviceHeading =
    isTried && advice.some(({ code }) => code.length > 0) ? ['// For what is left, not tried:'] : [];
  return {
    summary: [
      summaryOf(chosen),
      isTried && advice.length > 0 ? 'For what is left:' : '',
      summaryOf(advice),
      cures.undone.size > 0 ? UNDONE : '',
    ]
      .filter(Boolean)
      .join(' '),
    code: [
      ...chosen.flatMap(({ code }) => code),
      ...adviceHeading,
      ...advice.flatMap(({ code }) => code),
    ].join('\n'),
    install: chosen.some(({ needsLibrary }) => needsLibrary) ? install : null,
    verdict: isTried ? verdict : 'not tried',
    shareAfter: isTried ? Math.max(...documents.map(leftIn)) : null,
    changedElsewhere: isTried ? Math.max(...attempts.map(({ trial }) => trial.changedElsewhere)) : null,
    image: cures.files.has(FILES.after) ? FILES.after : null,
    cheaper:
      cheaper.length > 0
        ? { summary: summaryOf(cheaper), code: cheaper.flatMap(({ code }) => code).join('\n') }
        : null,
    passedOver: prescriptions.flatMap(({ passedOver }) => describePassedOver(passedOver)),
  };
}

function fightOf({ document, index, fight }: ListedFight, position: number, cures: Cures): DoctorFight {
  const { diagnosis } = document;
  const { objects, gap, distance, cause, share, jitter, vantage } = fight;
  const view = diagnosis.views[fight.view];
  const trial = cures.prescriptions.get(document)?.chosen?.trial;
  const after = cropName(position, 'after');
  return {
    ...{ objects, gap, distance, cause, share, jitter, vantage },
    why: explain(fight, view),
    canvas: diagnosis.canvases[view.canvas],
    details: fight.members.map((member) => diagnosis.objects[member].details),
    crops: { before: cropName(position, 'before'), after: cures.files.has(after) ? after : null },
    depthBits: depthBitsOf(view),
    shareAfter: trial?.shares[index] ?? null,
  };
}

/** The last stage. It needs no page, and with NO_CURES it reports the findings alone. */
export function buildReport(findings: Findings, cures: Cures, circumstances: Circumstances): DoctorReport {
  const { address, device, moments, pendingRequests, install } = circumstances;
  const { unexamined } = findings;
  const prescription = prescriptionOf(findings, cures, install);
  const fights = findings.listed.map((each, i) => fightOf(each, i, cures));
  const diagnoses = findings.documents.map(({ diagnosis }) => diagnosis);
  const canvases = diagnoses.flatMap((each) => each.canvases);
  const views = diagnoses.flatMap((each) => each.views);
  const pairs = diagnoses.reduce((sum, each) => sum + each.pairs, 0);
  const vantages = diagnoses.flatMap((each) => each.vantages);
  const cameras = [...diagnoses.flatMap((each) => each.cameras), ...vantages].map(({ position, target }) => ({
    position,
    target,
  }));
  const share = Math.max(...diagnoses.map((each) => each.share));

  const notes = [
    ...diagnoses.flatMap((each) => each.notes),
    ...unexamined.map((line) => `Not examined. ${line}`),
  ];
  if (pairs > fights.length)
    notes.unshift(
      `Those are the largest of ${pairs} pairs that fight, in ${formatShare(share)} of the pixels. The others are marked in white.`,
    );
  if (pendingRequests > 0)
    notes.push(
      `The page was still waiting for ${pendingRequests} of its requests, so there may be more to draw.`,
    );
  return {
    version: 2,
    address,
    device,
    canvas: fights[0]?.canvas ?? canvases[0],
    examined: { canvases, views: views.length, moments, vantages: vantages.length, cameras },
    unexamined,
    image: FILES.before,
    markedImage: FILES.marked,
    share,
    fights,
    prescription,
    forecast: views.slice(0, 1).flatMap(forecastFor),
    notes: [...notes, ...warningsFor(device, views)],
  };
}
