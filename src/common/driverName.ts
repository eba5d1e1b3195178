/** Chromium and Safari give the real name only through an extension, at which Firefox warns. */
export function driverNameOf(gl: WebGLRenderingContext | WebGL2RenderingContext): string {
  const named = gl.getParameter(gl.RENDERER) as string;
  const debug = named === 'WebKit WebGL' ? gl.getExtension('WEBGL_debug_renderer_info') : null;
  return debug ? (gl.getParameter(debug.UNMASKED_RENDERER_WEBGL) as string) : named;
}
