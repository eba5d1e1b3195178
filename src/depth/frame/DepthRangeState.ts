import type { WebGLRenderer } from 'three';

interface ClipControl {
  LOWER_LEFT_EXT: number;
  ZERO_TO_ONE_EXT: number;
  NEGATIVE_ONE_TO_ONE_EXT: number;
  clipControlEXT(origin: number, depth: number): void;
}

/** Clip control and gl.depthRange: GL state that three.js does not keep, and expects to find unchanged. */
export class DepthRangeState {
  private zeroToOne = false;
  private start = 0;
  private end = 1;

  constructor(private readonly renderer: WebGLRenderer) {}

  set(zeroToOne: boolean, start: number, end: number): void {
    const { renderer } = this;
    if (zeroToOne !== this.zeroToOne) {
      const clip = renderer.extensions.get('EXT_clip_control') as ClipControl | null;
      clip?.clipControlEXT(
        clip.LOWER_LEFT_EXT,
        zeroToOne ? clip.ZERO_TO_ONE_EXT : clip.NEGATIVE_ONE_TO_ONE_EXT,
      );
      this.zeroToOne = zeroToOne;
    }
    if (start !== this.start || end !== this.end) {
      renderer.getContext().depthRange(start, end);
      this.start = start;
      this.end = end;
    }
  }

  reset(): void {
    this.set(false, 0, 1);
  }

  /** A lost context comes back with the defaults. */
  onContextLost(): void {
    [this.zeroToOne, this.start, this.end] = [false, 0, 1];
  }
}
