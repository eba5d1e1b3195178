import { Recorder } from '../clip/Recorder.js';
import { readLink } from '../state/link.js';
import { OpenView } from './OpenView.js';
import { HeadlessApp } from './HeadlessApp.js';
import { Sweep } from './Sweep.js';

/** Stands, on the command line, for a view, a sweep or a recorder that stays in the page. Null stands for the headless app. */
export type ObjectId = number | null;

declare global {
  interface Window {
    /** On capture.html: the headless app, or why there is none. */
    headless: HeadlessApp;
    headlessFault?: string;
    /** What the command line calls, by `callInPage`. */
    headlessCalls: { call: typeof call; release(id: ObjectId): void };
  }
}

const held = new Map<ObjectId, object>();
let idsGiven = 0;
let filesSent = 0;

function hold(object: object): ObjectId {
  held.set(idsGiven, object);
  return idsGiven++;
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
async function call(id: ObjectId, method: string, uploadPath: string, ...args: unknown[]): Promise<unknown> {
  const target = id === null ? window.headless : (held.get(id) as object);
  const value: unknown = await Reflect.apply(Reflect.get(target, method), target, args);
  const [fault] = window.headless.faults.splice(0);
  if (fault) throw new Error(fault);
  const staysHere = value instanceof OpenView || value instanceof Sweep || value instanceof Recorder;
  return staysHere ? hold(value) : sendFiles(value, uploadPath);
}

try {
  window.headless = new HeadlessApp(
    document.querySelector('canvas') as HTMLCanvasElement,
    readLink(location.search).state.city,
  );
  window.headlessCalls = { call, release: (id) => void held.delete(id) };
} catch (error) {
  window.headlessFault = (error as Error).message;
}
