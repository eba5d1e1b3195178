import { applyPalette, GIFEncoder, quantize } from 'gifenc';

type Palette = ReturnType<typeof quantize>;

/** A GIF counts time in hundredths of a second. */
const TICK_MS = 10;
/** A palette is replaced once it is this many times further from the picture than from the one it was made for. */
const WORST_FIT = 1.3;

/** The mean error of a pixel, over its three channels. At least 1, which nobody can see. */
function misfitOf(rgba: Uint8ClampedArray, indices: Uint8Array, palette: Palette): number {
  let sum = 0;
  for (let i = 0; i < indices.length; i++)
    for (let channel = 0; channel < 3; channel++)
      sum += Math.abs(rgba[4 * i + channel] - palette[indices[i]][channel]);
  return Math.max(sum / indices.length, 1);
}

/** A looping GIF. Frames share a palette for as long as it suits them, so that only the scene can flicker. */
export class GifWriter {
  private readonly encoder = GIFEncoder();
  private palette: Palette = [];
  /** Frames that use the first palette need not repeat it. */
  private firstPalette?: Palette;
  private firstMisfit = 0;
  private frames = 0;

  constructor(private readonly delayMs: number) {}

  add(frame: CanvasRenderingContext2D): void {
    const { width, height } = frame.canvas;
    const indices = this.indicesOf(frame.getImageData(0, 0, width, height).data);
    const { palette, frames } = this;
    // Each frame's end is rounded, and not its length, so that the error does not add up.
    const startOf = (index: number) => TICK_MS * Math.round((index * this.delayMs) / TICK_MS);
    this.encoder.writeFrame(indices, width, height, {
      delay: startOf(frames + 1) - startOf(frames),
      ...(palette !== this.firstPalette && { palette }),
    });
    this.firstPalette ??= palette;
    this.frames++;
  }

  /** Hands over the bytes so far, and forgets them. */
  take(): Uint8Array<ArrayBuffer> {
    const bytes = this.encoder.bytes();
    this.encoder.stream.reset();
    return bytes;
  }

  /** All the bytes that have not been taken. */
  finish(): Uint8Array<ArrayBuffer> {
    this.encoder.finish();
    return this.take();
  }

  private indicesOf(rgba: Uint8ClampedArray): Uint8Array {
    if (this.frames > 0) {
      const indices = applyPalette(rgba, this.palette);
      if (misfitOf(rgba, indices, this.palette) <= WORST_FIT * this.firstMisfit) return indices;
    }
    this.palette = quantize(rgba, 256);
    const indices = applyPalette(rgba, this.palette);
    this.firstMisfit = misfitOf(rgba, indices, this.palette);
    return indices;
  }
}
