import { REVISION, type WebGLRenderer } from 'three';

/** The renderer may come from another copy of three.js than ours. It leaves its revision on any canvas that is an element. */
const revisionOf = ({ domElement }: WebGLRenderer) =>
  /^three\.js r(\w+)/.exec(domElement.getAttribute?.('data-engine') ?? '')?.[1];

export const isOurRevision = (renderer: WebGLRenderer) => (revisionOf(renderer) ?? REVISION) === REVISION;

/** `what` is the thing that we rely on, and have not found. */
export function unknownInternal(what: string, renderer?: WebGLRenderer): Error {
  const revision = renderer ? revisionOf(renderer) : REVISION;
  const which = revision ? `this three.js, r${revision}` : 'this three.js';
  return new Error(
    `planet-depth does not recognise the internals of ${which}. It cannot find ${what}. It is tested on r168 to r188.`,
  );
}

/** This method came in r165, the oldest whose internals we can use. A canvas's label may be another renderer's, or missing. */
export const isRecentEnough = (renderer: WebGLRenderer) => 'readRenderTargetPixelsAsync' in renderer;

/** The oldest revision in the packages' peerDependencies. */
const OLDEST_PEER = 168;

/** Whether npm would install the library beside this renderer's three.js. */
export const isInstallable = (renderer: WebGLRenderer) =>
  isRecentEnough(renderer) && !(parseInt(revisionOf(renderer) ?? '') < OLDEST_PEER);

/** A WebGPURenderer, for one, has no such state. */
export const isWebGLRenderer = (renderer: unknown) =>
  Boolean((renderer as { state?: { buffers?: object } } | undefined)?.state?.buffers);
