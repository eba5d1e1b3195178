/** The start of a driver's log is enough to name the limit. */
const LONGEST_LOG = 200;

/** What the driver says of a program that failed for want of uniforms or varyings. Null if it linked, or has another fault. */
export function limitPassedBy(gl: WebGL2RenderingContext, program: WebGLProgram): string | null {
  if (gl.getProgramParameter(program, gl.LINK_STATUS) !== false) return null;
  const logs = [
    ...(gl.getAttachedShaders(program) ?? []).map((shader) => gl.getShaderInfoLog(shader)),
    gl.getProgramInfoLog(program),
  ];
  const log = logs.find((each) => /too many|exceed|\bpack|\blimit/i.test(each ?? ''));
  return log?.replaceAll('\0', '').trim().slice(0, LONGEST_LOG) ?? null;
}
