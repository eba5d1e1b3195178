import { withChunks } from '../three/shaderSource.js';

/*
 * What can be told from a shader's text, as `asCompiled` gives it. Each answer errs towards more work on the
 * GPU, never towards a wrong picture.
 */

/** Takes out all that stands between brackets of one kind. */
function withoutInner(text: string, innermost: RegExp): string {
  for (let before = ''; before !== text;) text = (before = text).replace(innermost, '');
  return text;
}

/** Every statement that may set clip z or w, without its spaces. */
const positionWrites = (vertex: string) =>
  vertex.replace(/\s/g, '').match(/gl_Position(?!\.[xy]+\W)(?:(?:\.\w+|\[\w+\])?[-+*/]?=(?!=)[^;]*|[,)])/g) ??
  [];

/** The last argument of each `vec4(` that is not inside another. */
function lastArgumentsIn(expression: string): string[] {
  const at = expression.search(/\bvec4\(/);
  if (at < 0) return [];
  let [depth, start, end] = [1, at + 'vec4('.length, at + 'vec4('.length];
  for (; end < expression.length && depth > 0; end++) {
    if (expression[end] === '(') depth++;
    if (expression[end] === ')') depth--;
    if (expression[end] === ',' && depth === 1) start = end + 1;
  }
  return [expression.slice(start, end - 1), ...lastArgumentsIn(expression.slice(end))];
}

/**
 * Whether a variable may hold a vector whose w is not 1, such as a direction. It follows the vec4 variables that the
 * variable is assigned from.
 */
function mayBeHomogeneous(name: string, vertex: string, seen = new Set<string>()): boolean {
  if (seen.has(name)) return false;
  seen.add(name);
  const isInput = new RegExp(`\\b(attribute|in|uniform)\\s+(\\w+p\\s+)?vec4\\s+${name}\\b`).test(vertex);
  if (isInput || new RegExp(`\\b${name}\\s*(\\.\\w*w\\w*\\s*[-+*/]?|[*/])=(?!=)`).test(vertex)) return true;
  return [...vertex.matchAll(new RegExp(`\\b${name}\\s*=(?!=)([^;]*)`, 'g'))].some(([, assigned]) => {
    const expression = assigned.replace(/\s/g, '');
    const vectors = expression.match(/\b[a-z_]\w*\b(?![.([])/gi) ?? [];
    return (
      lastArgumentsIn(expression).some((w) => !/^1\.?0*$/.test(w)) ||
      vectors.some(
        (each) => new RegExp(`\\bvec4\\s+${each}\\b`).test(vertex) && mayBeHomogeneous(each, vertex, seen),
      )
    );
  });
}

/** Whether clip z can only have come straight from the projection of a point, and so follows from w. */
export function onlyProjects(vertex: string): boolean {
  const writes = positionWrites(vertex).map((write) => withoutInner(write, /\([^()]*\)/g));
  const isProjected = writes.every((write) => /^gl_Position=projectionMatrix\*[\w*]*$/.test(write));
  return writes.length > 0 && isProjected && !mayBeHomogeneous('gl_Position', vertex);
}

/** Whether it does nothing to a vertex but project it, so that the geometry's bounds hold. */
export function movesNothing(vertex: string): boolean {
  const plain =
    /^gl_Position=projectionMatrix\*\(?(modelViewMatrix|viewMatrix\*modelMatrix)\*vec4\(position,1\.?0*\)\)?$/;
  const writes = positionWrites(vertex);
  return (
    writes.length === 1 &&
    plain.test(writes[0]) &&
    !/\bvec\d\s+position\b/.test(vertex.replace(/\b(in|attribute)\s[^;,()]*;/g, ''))
  );
}

/** Those of three.js's chunks that use `viewMatrix` in a vertex shader. They only turn directions with it. */
const CHUNKS_FOR_DIRECTIONS = /#include\s+<(common|envmap_vertex|shadowmap_vertex)>/g;

/** Whether `viewMatrix` may take points into view space. This one is given the shader with its chunks still named. */
export const mayProjectFromWorld = (vertex: string) =>
  /\bviewMatrix\b/.test(withChunks(vertex.replace(CHUNKS_FOR_DIRECTIONS, '')));

/** The idioms by which a sky box pins itself to the far plane. */
export const pinsToFarPlane = (vertex: string) =>
  /gl_Position\s*\.z\s*=\s*gl_Position\s*\.w\s*;|\.xyww\s*;/.test(vertex);

/** The clip z of a shader that gives every vertex the same one, as a number that is written out. Otherwise null. */
export function fixedZOf(vertex: string): number | null {
  if (pinsToFarPlane(vertex)) return 1;
  const [, z] = /^gl_Position=vec4\(.*,(-?[\d.]+),1\.?0*\)$/.exec(positionWrites(vertex).at(-1) ?? '') ?? [];
  return z === undefined ? null : Number(z);
}

/** Whether a global variable starts with a value, which a second run of `main` would not find again. */
export const keepsState = (vertex: string) =>
  withoutInner(vertex.replace(/^\s*#.*$/gm, '').replace(/\}/g, '};'), /\{[^{}]*\}|\([^()]*\)/g)
    .split(';')
    .some((statement) => statement.includes('=') && !/\bconst\b/.test(statement));

export const writesDepth = (fragment: string) => /\bgl_FragDepth(EXT)?\b/.test(fragment);

export const readsDepth = (fragment: string) => /\bgl_FragCoord\b(?!\s*\.\s*[xyw]+\b)/.test(fragment);
