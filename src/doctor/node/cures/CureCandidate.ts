import type { Change, Diagnosis, PageObject } from '../../schema.js';

/** Part of a cure, in words, as code to paste, and as it is tried. Advice that cannot be tried has no changes. */
export interface CureCandidate {
  /** Such as `a polygon offset`. */
  readonly name: string;
  readonly summary: string;
  readonly code: readonly string[];
  readonly changes: readonly Change[];
  readonly needsLibrary?: boolean;
}

/** In the scene's own units, whatever they are. */
export const formatUnits = (value: number) => String(Number(value.toPrecision(3)));

/** The page may say anything, so only plain words of its own go into code that is to be pasted. */
const hasPlainName = ({ name }: PageObject) => /^[\w .-]{1,60}$/.test(name);

export const codeFor = (object: PageObject) =>
  hasPlainName(object)
    ? `scene.getObjectByName('${object.name}')`
    : `scene${object.path.map((index) => `.children[${index}]`).join('')}`;

/** A comment that leads from a path in the code to the line that made the object. */
export function commentFor(object: PageObject): string {
  const { source, callers } = object.details;
  const lines = [source ?? '', ...callers.slice(0, 1)].filter((line) => /^[\w./@ ()[\]-]+:\d+$/.test(line));
  return hasPlainName(object) || lines.length === 0 ? '' : ` // made at ${lines.join(', from ')}`;
}

/** A line that says which `renderer` is meant, if the page has several. */
export const headingFor = (canvas: number, { canvases }: Diagnosis) =>
  canvases.length > 1
    ? [
        `// For ${/^canvas( [\w#-]+)?, \d+×\d+$/.test(canvases[canvas]) ? canvases[canvas] : `canvas ${canvas + 1}`}:`,
      ]
    : [];
