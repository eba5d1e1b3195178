import { InputError } from '../../common/InputError.js';
import { LABEL_HEIGHT, labelSize } from '../compare/sheet.js';
import type { Size } from '../frame/SceneLayout.js';
import { parseNumberIn, type State } from '../state/state.js';

/** The formats that make one file, by its ending. */
export const FILE_FORMATS = { mp4: 'MP4', webm: 'WebM', gif: 'GIF' } as const;
export type FileFormat = keyof typeof FILE_FORMATS;

/** What moves the camera: the tour's climb, the state's step of the lesson, or its view. */
export type Subject = 'tour' | 'lesson' | 'view';

/** All that decides a clip, as a value. */
export interface Clip extends Size {
  /** As the clip starts. The tour brings its own camera. */
  readonly state: State;
  readonly subject: Subject;
  readonly seconds: number;
  readonly fps: number;
  /** `png` makes a file of each frame. */
  readonly format: FileFormat | 'png';
}

/** Every player and projector shows this rate. */
export const DEFAULT_FPS = 30;
/** The fastest that common screens show. */
const MAX_FPS = 120;
/** Browsers play a GIF slowly if its frames last under two hundredths of a second. */
const MAX_GIF_FPS = 50;
/** In seconds. Ten minutes take hours to draw without a GPU, so more is likely to be a slip. */
const [SHORTEST, LONGEST] = [0.1, 600];

export const parseSeconds = (what: string, text: string) =>
  parseNumberIn(what, text.replace(/(?<=\d)\s*s\s*$/, ''), SHORTEST, LONGEST, ' seconds');

export const parseFps = (what: string, text: string) => parseNumberIn(what, text, 1, MAX_FPS);

export const frameCountOf = ({ seconds, fps }: Clip) => Math.max(Math.round(seconds * fps), 1);

/** A clip is watched from the back of a room, so its labels are those of a picture this share of its width. */
const LABEL_SHARE = 0.75;

export const labelSizeOf = ({ width }: Size) => labelSize(LABEL_SHARE * width);

/** The size of its frames, and the strip that each pane of a grid gets for its label. */
export const canvasOf = ({ width, height }: Size) => ({
  width,
  height,
  labelStrip: LABEL_HEIGHT * labelSizeOf({ width, height }),
});

/** For its file, such as `lesson-7`. */
export const nameOf = ({ subject, state }: Pick<Clip, 'subject' | 'state'>) =>
  ({ tour: 'tour', lesson: `lesson-${state.lesson}`, view: state.view })[subject];

/** Throws an InputError if its format cannot hold it. */
export function checkClip({ format, fps, width, height }: Clip): void {
  if (format === 'gif' && fps > MAX_GIF_FPS)
    throw new InputError(`A GIF plays at most ${MAX_GIF_FPS} frames a second, not ${fps}.`);
  if (format === 'mp4' && (width % 2 === 1 || height % 2 === 1))
    throw new InputError(`An MP4 needs an even width and height, not ${width}x${height}.`);
}
