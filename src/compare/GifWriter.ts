import { applyPalette, GIFEncoder, quantize } from 'gifenc';

/** A looping GIF. All frames share the first one's palette, so that only the scene can flicker. */
export class GifWriter {
  private readonly encoder = GIFEncoder();
  private palette?: number[][];

  constructor(private readonly delayMs: number) {}

  add(frame: CanvasRenderingContext2D): void {
    const { width, height } = frame.canvas;
    const { data } = frame.getImageData(0, 0, width, height);
    const isFirst = !this.palette;
    const palette = (this.palette ??= quantize(data, 256));
    this.encoder.writeFrame(applyPalette(data, palette), width, height, {
      delay: this.delayMs,
      ...(isFirst && { palette }),
    });
  }

  finish(): Uint8Array {
    this.encoder.finish();
    return this.encoder.bytes();
  }
}
