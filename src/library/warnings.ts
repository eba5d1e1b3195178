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
    'With this strategy, antialiasing cannot smooth the line where two surfaces cut through each other. Outlines are smooth as usual. ' +
    'If that line matters, use "reversed-float:path=clip-control", which smooths it too.',
  stockShadows:
    'These shadow maps keep stock depth. Use PCFShadowMap and the stock shadow chunks, from one copy of three.js and without reversedDepthBuffer.',
  d16WithStencil: 'WebGL has no d16 with a stencil buffer, so d24 is used. Turn stencil off to get d16.',
  unreadableCanvas:
    'This browser hides the canvas’s depth, so a plain renderer.render is not tested against. Use depth.install().',
  coplanarCoarse: (strategy: string) =>
    `"${strategy}" is so coarse where faces share a plane that coplanar: 'last' may lose real gaps beside them. ` +
    'Raise near, or use a finer strategy: "reversed-float" or "fitted".',
  coplanarDisplaced: (object: string) =>
    `${object} is flat and placed by its shader, so coplanar: 'last' takes it to share the plane of a face just beside it. ` +
    'If the shader moves no vertex, set material.userData.staysInBounds = true.',
  coplanarCrowded:
    "So many faces share planes that coplanar: 'last' draws some neighbouring planes together. " +
    'A joint between those may show a stray pixel, and a gap of a fraction of a pixel may be lost.',
  coplanarBatched:
    "Under coplanar: 'last' a BatchedMesh needs an index, or its joints may show stray pixels, " +
    'and sortObjects = false, or its own instances are ordered by distance.',
  coplanarTooIntricate:
    "The scene is too intricate for coplanar: 'last' to search in full, so some faces may still fight. Split a vast mesh, or merge a heap of small ones.",
  coplanarDynamic:
    "Too much changes in every frame for coplanar: 'last' to follow, so faces that come to share a plane will fight until they rest.",
  tooLarge: (material: string, strategy: string, log: string) =>
    `${material} is over a limit of this device with what "${strategy}" adds to it, so it is drawn with stock depth. ` +
    `A strategy adds up to 20 uniform vectors to each stage, a uniform block and 2 varying vectors: take as much out. The driver says: ${log}`,
} as const;

export const isAboutCoplanar = (warning: string) => warning.includes("coplanar: 'last'");
