import { countDifferent } from '../rig.js';

/** White where two pictures differ. */
function marked(a, b) {
  const at = (pixels, i) => pixels.subarray(4 * i, 4 * i + 4);
  const marks = new Uint32Array(a.length / 4).map((_, i) =>
    countDifferent(at(a, i), at(b, i)) ? 0xffffffff : 0xff000000,
  );
  return new Uint8Array(marks.buffer);
}

/** A PNG's data URL, with a row for each frame: the right picture, the switch off, the switch on, and its wrong pixels. */
export function sheetOf({ right, off, on }, [width, height]) {
  const rows = right.map((pixels, i) => [pixels, off[i], on[i], marked(pixels, on[i])]);
  const canvas = Object.assign(document.createElement('canvas'), {
    width: rows[0].length * width,
    height: rows.length * height,
  });
  const context = canvas.getContext('2d');
  rows.forEach((row, y) =>
    row.forEach((pixels, x) => {
      const image = new ImageData(width, height);
      // GL's rows run upwards.
      for (let line = 0; line < height; line++)
        image.data.set(
          pixels.subarray(4 * width * line, 4 * width * (line + 1)),
          4 * width * (height - 1 - line),
        );
      context.putImageData(image, x * width, y * height);
    }),
  );
  return canvas.toDataURL();
}
