import { MAX_FIGHTS } from '../../app/truth/Fight.js';
import type { DriverFacts, ObjectDetails, PageFight, Pose } from '../schema.js';
import type { Forecast } from './forecast.js';

export interface DoctorFight extends Pick<
  PageFight,
  'objects' | 'gap' | 'distance' | 'cause' | 'share' | 'jitter' | 'vantage'
> {
  readonly why: string;
  readonly canvas: string;
  /** One for each of `objects`. */
  readonly details: readonly ObjectDetails[];
  /** Enlarged parts of the canvas. */
  readonly crops: { readonly before: string; readonly after: string | null };
  /** Of the buffer that it was drawn into. */
  readonly depthBits: number;
  /** Its share with the prescription, if that was tried. */
  readonly shareAfter: number | null;
}

export interface DoctorPrescription {
  readonly summary: string;
  readonly code: string;
  /** The command that the code needs first, if any. */
  readonly install: string | null;
  /** `proven`: every fight went, and nothing else changed. */
  readonly verdict: 'proven' | 'harmful' | 'not enough' | 'not tried';
  readonly shareAfter: number | null;
  readonly changedElsewhere: number | null;
  readonly image: string | null;
  /** Other planes that end the fights of precision from the cameras that were examined, and what they would cut. */
  readonly cheaper: { readonly summary: string; readonly code: string } | null;
  /** In sentences: the cures that ended the fights, but did harm. */
  readonly passedOver: readonly string[];
}

/** report.json, and what `--json` prints. Within a version, fields may only be added. */
export interface DoctorReport {
  readonly version: 2;
  readonly address: string;
  readonly device: DriverFacts;
  /** That of the first fight, or else the first that was examined. */
  readonly canvas: string;
  readonly examined: {
    readonly canvases: readonly string[];
    readonly views: number;
    readonly moments: number;
    readonly vantages: number;
    /** The page's own, and every other that was tried. */
    readonly cameras: readonly Pose[];
  };
  readonly unexamined: readonly string[];
  readonly image: string;
  readonly markedImage: string;
  /** Of all fights together, listed or not, on the worst canvas. */
  readonly share: number;
  readonly fights: readonly DoctorFight[];
  readonly prescription: DoctorPrescription | null;
  /** For the main view of the first canvas. */
  readonly forecast: readonly Forecast[];
  readonly notes: readonly string[];
}

/* Every file that may be written. No name comes from the page. */
export const FILES = {
  before: 'before.png',
  marked: 'marked.png',
  after: 'after-1.png',
  library: 'planet-depth-core.tgz',
};
export const cropName = (index: number, when: 'before' | 'after') => `fight-${index + 1}-${when}.png`;
export const FILE_NAMES = [
  'report.json',
  'index.html',
  ...Object.values(FILES),
  ...Array.from({ length: MAX_FIGHTS }, (_, i) => [cropName(i, 'before'), cropName(i, 'after')]).flat(),
];
/** The pictures of any release. The library's tarball stays in its place, since the user's package.json may name it. */
export const PICTURE_NAMES = /^(before|marked|after-\d+|fight-\d+-(before|after))\.png$/;
