import {
  CAUSES,
  JITTER_PLACES,
  LIBRARY_STATES,
  MOST_DESCRIBED,
  MOST_FIGHTS,
  type Device,
  type Diagnosis,
  type Status,
  type Trial,
} from '../schema.js';
import { DEPTH_FORMATS } from '../../library/precision/formats.js';

/* A page can answer anything. These keep only the fields that we know, of the right type and of bounded size. */

export type Reader<T> = (value: unknown) => T;

const LONGEST_TEXT = 400;
/** No honest list is longer, but for those with limits of their own. */
const LONGEST_LIST = 200;
const PNG_SIGNATURE = '89504e470d0a1a0a';

function check(isSound: boolean): asserts isSound {
  if (!isSound) throw new Error('The page gave an answer that makes no sense, so it was not examined.');
}

const number: Reader<number> = (value) => (check(Number.isFinite(value)), value as number);
const share: Reader<number> = (value) => Math.min(Math.max(number(value), 0), 1);
const flag: Reader<boolean> = (value) => value === true;
const oneOf =
  <T>(choices: readonly T[]): Reader<T> =>
  (value) => (check(choices.includes(value as T)), value as T);
const orNull =
  <T>(read: Reader<T>): Reader<T | null> =>
  (value) =>
    value === null ? null : read(value);
const list =
  <T>(read: Reader<T>, most = LONGEST_LIST): Reader<T[]> =>
  (value) => (check(Array.isArray(value)), value.slice(0, most).map(read));
const numbers =
  (length: number): Reader<number[]> =>
  (value) => (check(Array.isArray(value) && value.length === length), value.map(number));

const record =
  <T extends object>(readers: { [Key in keyof T]: Reader<T[Key]> }): Reader<T> =>
  (value) => {
    check(typeof value === 'object' && value !== null);
    const entries = Object.entries<Reader<unknown>>(readers).map(([key, read]) => [
      key,
      read(Reflect.get(value, key)),
    ]);
    return Object.fromEntries(entries) as T;
  };

const png: Reader<Uint8Array> = (value) => {
  check(typeof value === 'string');
  const bytes = Buffer.from(value, 'base64');
  check(bytes.toString('hex', 0, PNG_SIGNATURE.length / 2) === PNG_SIGNATURE);
  return bytes;
};

/** Every number that stands for something must stand for one that is there. */
function withSoundNumbers(diagnosis: Diagnosis): Diagnosis {
  const { fights, views, objects, canvases } = diagnosis;
  check(views.every(({ canvas }) => canvas in canvases));
  check(
    fights.every(
      ({ view, members }) =>
        view in views && members.length > 0 && members.every((member) => member in objects),
    ),
  );
  return diagnosis;
}

/** `scrub` takes the address's keys out of a text. */
export function answersFor(scrub: (text: string) => string) {
  const text: Reader<string> = (value) => (
    check(typeof value === 'string'),
    scrub(value).slice(0, LONGEST_TEXT)
  );
  const diagnosis = record<Diagnosis>({
    canvases: list(text),
    views: list(
      record({
        canvas: number,
        camera: number,
        near: number,
        far: number,
        nearest: number,
        farthest: number,
        isPerspective: flag,
        hasPlanes: flag,
        depth: oneOf(['standard', 'logarithmic', 'reversed'] as const),
        format: oneOf(DEPTH_FORMATS),
        library: oneOf(LIBRARY_STATES),
      }),
    ),
    vantages: number,
    objects: list(
      record({
        details: record({
          type: text,
          geometry: text,
          colour: orNull(text),
          texture: orNull(text),
          position: numbers(3),
          source: orNull(text),
          callers: list(text),
        }),
        name: text,
        path: list(number),
        material: number,
        hasMaterialList: flag,
        offset: numbers(2),
        isLine: flag,
      }),
    ),
    fights: list(
      record({
        objects: list(text, 2),
        members: list(number, 2),
        view: number,
        gap: number,
        distance: number,
        cause: oneOf(CAUSES),
        share,
        step: number,
        jitter: orNull(
          record({ where: oneOf(JITTER_PLACES), size: number, pixels: number, storedStep: number }),
        ),
        vantage: orNull(record({ degrees: number, distance: number })),
        isBuried: flag,
        isDuplicate: flag,
        lift: orNull(numbers(3)),
      }),
      MOST_DESCRIBED,
    ),
    pairs: number,
    share,
    skipped: list(text, MOST_FIGHTS),
    unexamined: list(text),
    notes: list(text),
  });
  return {
    text,
    /** It comes from a blank page, before any stranger's code has run. */
    device: (value: unknown) => value as Device,
    status: record<Status>({
      canvases: number,
      draws: number,
      motion: (value) => Number(value) || 0,
      foreign: list(text),
      signs: list(text),
      oldRevision: number,
      isLost: flag,
      isAsked: flag,
    }),
    diagnose: (value: unknown) => withSoundNumbers(diagnosis(value)),
    tryCure: record<Trial>({
      shares: list(share),
      left: record({ jitter: number, precision: number, coplanar: number }),
      harmedPixels: number,
      changedElsewhere: share,
    }),
    crops: list(png, MOST_FIGHTS),
    mark() {},
    show() {},
    resume() {},
    showBar() {},
  };
}
