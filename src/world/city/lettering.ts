import type { MeshBuilder } from './MeshBuilder.js';
import type { Paint } from './paints.js';

/** Five rows of five dots for each character, top row first, each row a base-32 digit. */
const GLYPHS: Record<string, string> = {
  A: 'ehvhh',
  B: 'uhuhu',
  C: 'fgggf',
  D: 'uhhhu',
  E: 'vgugv',
  F: 'vgugg',
  G: 'fgjhf',
  H: 'hhvhh',
  I: 'e444e',
  K: 'hisih',
  L: 'ggggv',
  M: 'hrlhh',
  N: 'hpljh',
  O: 'ehhhe',
  P: 'uhugg',
  R: 'uhuih',
  S: 'fge1u',
  T: 'v4444',
  U: 'hhhhe',
  V: 'hhha4',
  W: 'hhlrh',
  Y: 'ha444',
  Z: 'v248v',
  0: 'ehhhe',
  1: '4c44e',
  2: 'u1egv',
  5: 'vgu1u',
};

/** Calls back with the rectangles, none overlapping, of a text centred on x with its foot at y. */
function layOut(
  text: string,
  x: number,
  y: number,
  height: number,
  emit: (x0: number, y0: number, x1: number, y1: number) => void,
) {
  const dot = height / 5;
  const left = x - (dot * (6 * text.length - 1)) / 2;
  [...text].forEach((character, place) => {
    const rows = [...(GLYPHS[character] ?? '')].map((digit) => {
      const runs = parseInt(digit, 32).toString(2).padStart(5, '0').matchAll(/1+/g);
      return [...runs].map(({ index, 0: run }) => ({ index, length: run.length }));
    });
    rows.forEach((runs, row) => {
      for (const { index, length } of runs) {
        // The same run in the rows below joins this one's rectangle.
        const repeatsIn = (other: number) =>
          rows[other]?.some((run) => run.index === index && run.length === length);
        if (repeatsIn(row - 1)) continue;
        let end = row + 1;
        while (repeatsIn(end)) end++;
        const start = left + dot * (6 * place + index);
        emit(start, y + dot * (5 - end), start + dot * length, y + dot * (5 - row));
      }
    });
  });
}

export function writeOnWall(
  mesh: MeshBuilder,
  text: string,
  x: number,
  z: number,
  height: number,
  out: number,
  paint: Paint,
) {
  layOut(text, x, z, height, (x0, z0, x1, z1) => mesh.panel(x0, z0, x1, z1, out, paint));
}

export function writeOnFloor(
  mesh: MeshBuilder,
  text: string,
  x: number,
  y: number,
  height: number,
  z: number,
  paint: Paint,
) {
  layOut(text, x, y, height, (x0, y0, x1, y1) => mesh.slab(x0, y0, x1, y1, z, paint));
}
