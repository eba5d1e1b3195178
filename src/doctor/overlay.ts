/** Four bytes for each pixel, rows from the bottom. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint32Array;
}

/** Lays a picture over a canvas of the page, and returns the element that shows it. */
export function layOver(canvas: HTMLCanvasElement, { width, height, pixels }: Picture): HTMLElement {
  const overlay = Object.assign(document.createElement('canvas'), { width, height });
  const image = new ImageData(new Uint8ClampedArray(pixels.buffer as ArrayBuffer), width, height);
  overlay.getContext('2d')?.putImageData(image, 0, 0);
  const box = canvas.getBoundingClientRect();
  overlay.style.cssText = `all: initial; position: fixed; z-index: 2147483646; pointer-events: none; transform: scaleY(-1);
    left: ${box.left}px; top: ${box.top}px; width: ${box.width}px; height: ${box.height}px`;
  return document.documentElement.appendChild(overlay);
}
