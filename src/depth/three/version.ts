import { REVISION } from 'three';

const OLDEST_REVISION = 168;

export const unknownThree = () =>
  new Error(
    `planet-depth does not recognise the internals of this three.js, r${REVISION}. It is tested on r168 to r187.`,
  );

export function checkRevision(): void {
  if (parseInt(REVISION) < OLDEST_REVISION) throw unknownThree();
}

/** A WebGPURenderer, for one, has no such state. */
export const isWebGLRenderer = (renderer: unknown) =>
  Boolean((renderer as { state?: { buffers?: object } } | undefined)?.state?.buffers);
