import { Recorder } from '../clip/Recorder.js';
import { InputError } from '../../common/InputError.js';
import { readLink } from '../state/link.js';
import { OpenView } from './OpenView.js';
import { Studio } from './Studio.js';
import { Sweep } from './Sweep.js';

/** A call's result, or its error, in a form that can leave the page. */
interface Outcome {
  readonly value?: unknown;
  readonly error?: string;
  readonly isInput?: boolean;
}

/** Stands, on the command line, for a view, a sweep or a recorder that stays in the page. Null stands for the studio. */
export type Handle = number | null;

declare global {
  interface Window {
    /** On capture.html: the studio, or why there is none. */
    studio: Studio;
    studioFault?: string;
    callStudio(target: Handle, method: string, values: unknown[], uploadPath: string): Promise<Outcome>;
    releaseHandle(handle: Handle): void;
    /** Chromium's debugger holds a promise only weakly, and fails the call if it is collected as it settles. */
    lastCall?: unknown;
  }
}

const held = new Map<Handle, object>();
let handlesGiven = 0;
let filesSent = 0;

function hold(object: object): Handle {
  held.set(handlesGiven, object);
  return handlesGiven++;
}

/** Sends the bytes in a value, or among its fields, to the command line's UploadRoute, and leaves a receipt for each. */
async function sendFiles(value: unknown, uploadPath: string): Promise<unknown> {
  if (value instanceof Uint8Array) {
    const sentTo = `${uploadPath}${filesSent++}`;
    const { ok, status } = await fetch(sentTo, { method: 'PUT', body: new Blob([value as BlobPart]) });
    if (!ok) throw new Error(`A file could not be handed over (HTTP ${status}).`);
    return { sentTo };
  }
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return Promise.all(value.map((item) => sendFiles(item, uploadPath)));
  const fields = Object.entries(value).map(async ([key, field]) => [key, await sendFiles(field, uploadPath)]);
  return Object.fromEntries(await Promise.all(fields));
}

/** A fault in loading the world counts as an error: a capture of a plainer planet would mislead. */
async function call(handle: Handle, method: string, values: unknown[], uploadPath: string): Promise<Outcome> {
  try {
    const target = handle === null ? window.studio : (held.get(handle) as object);
    const value: unknown = await Reflect.apply(Reflect.get(target, method), target, values);
    const [fault] = window.studio.faults.splice(0);
    if (fault) return { error: fault };
    if (value instanceof OpenView || value instanceof Sweep || value instanceof Recorder)
      return { value: hold(value) };
    return { value: await sendFiles(value, uploadPath) };
  } catch (error) {
    return { error: (error as Error).message, isInput: error instanceof InputError };
  }
}

try {
  window.studio = new Studio(
    document.querySelector('canvas') as HTMLCanvasElement,
    readLink(location.search).state.city,
  );
  window.callStudio = (...args) => (window.lastCall = call(...args));
  window.releaseHandle = (handle) => void held.delete(handle);
} catch (error) {
  window.studioFault = (error as Error).message;
}
