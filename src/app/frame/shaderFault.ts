/** The start of a driver's log is enough to find the line. */
const LONGEST_LOG = 300;

/** A message that names the material of a program that did not compile or link. */
export function shaderFault(
  gl: WebGLRenderingContext,
  program: WebGLProgram,
  ...shaders: WebGLShader[]
): string {
  const source = gl.getShaderSource(shaders[0]) ?? '';
  // three.js defines both in every shader; the name is empty if the material has none.
  const [name, type] = ['NAME', 'TYPE'].map((key) =>
    new RegExp(`#define SHADER_${key} (.*)`).exec(source)?.[1].trim(),
  );
  const logs = [...shaders.map((shader) => gl.getShaderInfoLog(shader)), gl.getProgramInfoLog(program)];
  const log = (logs.find((each) => each?.trim()) ?? '').replaceAll('\0', '').trim().slice(0, LONGEST_LOG);
  return `The shader of ${name ? `the material "${name}"` : `a ${type ?? 'material'}`} does not compile, so it is not drawn. ${log}`;
}
