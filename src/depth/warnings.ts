/** What cannot work, each with its cure. */
export const WARNINGS = {
  multipleCameras:
    'XR and ArrayCamera are drawn with stock depth. Call render once for each camera, with its viewport.',
  backwardProjection:
    'A projection whose depth does not grow with distance is drawn with stock depth. Map a near plane above 0 to −1.',
  noFarPlane: (strategy: string) =>
    `"${strategy}" cannot span a projection with no far plane, so that is drawn with stock depth. Use a finite far, or "reversed-float".`,
  implicitSamples:
    'This browser multisamples render targets by WEBGL_multisampled_render_to_texture, so they are drawn with stock depth. Give the target samples: 0, and the DepthRenderer the samples.',
  msaa:
    'gl_FragDepth gives all MSAA samples of a pixel one depth, so lines where surfaces cross stay jagged. ' +
    '"reversed-float:path=clip-control" smooths them, as does "fitted" while no object crosses a slice.',
  stockShadows:
    'These shadow maps keep stock depth. Use PCFShadowMap and the stock shadow chunks, from one copy of three.js and without reversedDepthBuffer.',
  d16WithStencil: 'WebGL has no d16 with a stencil buffer, so d24 is used. Turn stencil off to get d16.',
  unreadableCanvas:
    'This browser hides the canvas’s depth, so a plain renderer.render is not tested against. Use depth.install().',
  tooLarge: (material: string, strategy: string, log: string) =>
    `${material} is over a limit of this device with what "${strategy}" adds to it, and is not drawn. ` +
    `A strategy adds up to 20 uniform vectors to each stage, a uniform block and 2 varying vectors: take as much out. The driver says: ${log}`,
} as const;
