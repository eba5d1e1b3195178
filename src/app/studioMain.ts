import { readLink } from './link.js';
import { Studio } from './Studio.js';

declare global {
  interface Window {
    /** On capture.html: the studio, or why there is none. */
    studio: Studio;
    studioFault?: string;
  }
}

try {
  window.studio = new Studio(
    document.querySelector('canvas') as HTMLCanvasElement,
    readLink(location.search).state.city,
  );
} catch (error) {
  window.studioFault = (error as Error).message;
}
