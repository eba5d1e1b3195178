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
    [...(GLYPHS[character] ?? '')].forEach((digit, row) => {
      const dots = parseInt(digit, 32).toString(2).padStart(5, '0');
      for (const { index, 0: run } of dots.matchAll(/1+/g)) {
        const start = left + dot * (6 * place + index);
        emit(start, y + dot * (4 - row), start + dot * run.length, y + dot * (5 - row));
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
