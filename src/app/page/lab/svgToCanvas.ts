import { newCanvas } from '../../compare/newCanvas.js';

/** The figure is then about 1920 pixels wide, which fills a slide. */
const SCALE = 2;

export async function svgToCanvas(svg: string): Promise<HTMLCanvasElement> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const context = newCanvas(SCALE * image.width, SCALE * image.height);
  context.drawImage(image, 0, 0, context.canvas.width, context.canvas.height);
  return context.canvas;
}
