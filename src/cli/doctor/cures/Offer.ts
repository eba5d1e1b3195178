import type { Change, Diagnosis, PageObject } from '../../../doctor/protocol.js';

/** Part of a cure, in words, as code to paste, and as it is tried. Advice that cannot be tried has no changes. */
export interface Offer {
  readonly summary: string;
  readonly code: readonly string[];
  readonly changes: readonly Change[];
  readonly needsLibrary?: boolean;
}

/** In the scene's own units, whatever they are. */
export const formatUnits = (value: number) => String(Number(value.toPrecision(3)));

/** The page may say anything, so only a plain name goes into code that is to be pasted. */
export const codeFor = ({ name, path }: PageObject) =>
  /^[\w .-]{1,60}$/.test(name)
    ? `scene.getObjectByName('${name}')`
    : `scene${path.map((index) => `.children[${index}]`).join('')}`;

/** A comment that leads from a path in the code to the line that made the object. */
export const commentFor = ({ details: { source } }: PageObject) =>
  source && /^[\w./@ -]+:\d+$/.test(source) ? ` // made at ${source}` : '';

/** A line that says which `renderer` is meant, if the page has several. */
export const headingFor = (canvas: number, { canvases }: Diagnosis) =>
  canvases.length > 1
    ? [
        `// For ${/^canvas( [\w#-]+)?, \d+×\d+$/.test(canvases[canvas]) ? canvases[canvas] : `canvas ${canvas + 1}`}:`,
      ]
    : [];
