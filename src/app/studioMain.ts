import { readLink } from './link.js';
import { Studio } from './Studio.js';

/** A call's result, or its error in a form that can leave the page. */
interface Outcome {
  readonly value?: unknown;
  readonly error?: string;
  readonly isInput?: boolean;
}

declare global {
  interface Window {
    /** On capture.html: the studio, or why there is none. */
    studio: Studio;
    studioFault?: string;
    callStudio(method: string, values: unknown[]): Promise<Outcome>;
    /** Chromium's debugger holds a promise only weakly, and fails the call if it is collected as it settles. */
    lastCall?: unknown;
  }
}

/** A fault in loading the world counts as an error: a capture of a plainer planet would mislead. */
async function call(method: string, values: unknown[]): Promise<Outcome> {
  try {
    const value: unknown = await Reflect.apply(Reflect.get(window.studio, method), window.studio, values);
    const [fault] = window.studio.faults.splice(0);
    return fault ? { error: fault } : { value };
  } catch (error) {
    return { error: (error as Error).message, isInput: (error as Error).name === 'InputError' };
  }
}

try {
  window.studio = new Studio(
    document.querySelector('canvas') as HTMLCanvasElement,
    readLink(location.search).state.city,
  );
  window.callStudio = (method, values) => (window.lastCall = call(method, values));
} catch (error) {
  window.studioFault = (error as Error).message;
}
