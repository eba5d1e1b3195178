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

/** Whether clip z can only have come straight from the projection matrix. */
export function onlyProjects(vertex: string): boolean {
  const writes = positionWrites(vertex).map((write) => withoutInner(write, /\([^()]*\)/g));
  return writes.length > 0 && writes.every((write) => /^gl_Position=projectionMatrix\*[\w*]*$/.test(write));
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

/** The idioms by which a sky box pins itself to the far plane. */
export const pinsToFarPlane = (vertex: string) =>
  /gl_Position\s*\.z\s*=\s*gl_Position\s*\.w\s*;|\.xyww\s*;/.test(vertex);

/** Whether a global variable starts with a value, which a second run of `main` would not find again. */
export const keepsState = (vertex: string) =>
  withoutInner(vertex.replace(/^\s*#.*$/gm, '').replace(/\}/g, '};'), /\{[^{}]*\}|\([^()]*\)/g)
    .split(';')
    .some((statement) => statement.includes('=') && !/\bconst\b/.test(statement));

export const writesDepth = (fragment: string) => /\bgl_FragDepth(EXT)?\b/.test(fragment);

export const readsDepth = (fragment: string) => /\bgl_FragCoord\b(?!\s*\.\s*[xyw]+\b)/.test(fragment);
