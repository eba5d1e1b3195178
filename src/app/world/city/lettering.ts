import { ShapeUtils, Vector2 } from 'three';
import type { MeshBuilder, Point } from './MeshBuilder.js';
import type { Paint } from './paints.js';

const [WIDTH, HEIGHT, GAP] = [4, 6, 1];
const RADII: Record<string, number | undefined> = { '~': 1.8, "'": 0.8 };
const RING = "0,0~ 4,0~ 4,6~ 0,6~|1,1' 3,1' 3,5' 1,5'";
const BOWL = "|1,3.3 3,3.3' 3,5' 1,5";

/** Each character's outline, then its holes, in strokes one unit wide. `~` and `'` round a corner widely and tightly. */
const OUTLINES: Record<string, string> = {
  A: '-.2,0 .85,0 1.25,1.4 2.75,1.4 3.15,0 4.2,0 2.55,6 1.45,6|1.5,2.35 2.5,2.35 2,4.3',
  B: "0,0 4,0~ 4,2.8' 3.1,3.1 3.8,3.4' 3.8,6~ 0,6|1,1 3,1' 3,2.6' 1,2.6|1,3.55 2.8,3.55' 2.8,5' 1,5",
  C: "4,1.9 3,1.9 3,1' 1,1' 1,5' 3,5' 3,4.1 4,4.1 4,6~ 0,6~ 0,0~ 4,0~",
  D: "0,0 4,0~ 4,6~ 0,6|1,1 3,1' 3,5' 1,5",
  E: '.2,0 4,0 4,1 1.2,1 1.2,2.55 3.5,2.55 3.5,3.55 1.2,3.55 1.2,5 4,5 4,6 .2,6',
  F: '.2,0 1.2,0 1.2,2.4 3.5,2.4 3.5,3.4 1.2,3.4 1.2,5 4,5 4,6 .2,6',
  G: "4,3.2 2,3.2 2,2.2 3,2.2 3,1' 1,1' 1,5' 3,5' 3,4.1 4,4.1 4,6~ 0,6~ 0,0~ 4,0~",
  H: '0,0 1,0 1,2.55 3,2.55 3,0 4,0 4,6 3,6 3,3.55 1,3.55 1,6 0,6',
  I: '.6,0 3.4,0 3.4,1 2.5,1 2.5,5 3.4,5 3.4,6 .6,6 .6,5 1.5,5 1.5,1 .6,1',
  K: '0,0 1,0 1,1.8 1.6,2.55 3,0 4.2,0 2.3,3.4 4.1,6 2.9,6 1,3.3 1,6 0,6',
  L: '.3,0 4,0 4,1 1.3,1 1.3,6 .3,6',
  M: '-.2,0 .75,0 .75,4 1.6,1.5 2.4,1.5 3.25,4 3.25,0 4.2,0 4.2,6 3.1,6 2,2.9 .9,6 -.2,6',
  N: '0,0 1,0 1,4 3,0 4,0 4,6 3,6 3,2 1,6 0,6',
  O: RING,
  P: `0,0 1,0 1,2.3 4,2.3~ 4,6~ 0,6${BOWL}`,
  R: `0,0 1,0 1,2.3 1.9,2.3 3,0 4.1,0 2.9,2.45 4,2.8' 4,6~ 0,6${BOWL}`,
  S: "0,1.8 0,0~ 4,0~ 4,3.3~ 1,3.7' 1,5' 3,5' 3,4.3 4,4.3 4,6~ 0,6~ 0,2.8~ 3,2.4' 3,1' 1,1' 1,1.8",
  T: '1.5,0 2.5,0 2.5,5 4.1,5 4.1,6 -.1,6 -.1,5 1.5,5',
  U: "0,0~ 4,0~ 4,6 3,6 3,1' 1,1' 1,6 0,6",
  V: '1.45,0 2.55,0 4.2,6 3.15,6 2,1.6 .85,6 -.2,6',
  W: '.5,0 1.4,0 2,3.1 2.6,0 3.5,0 4.4,6 3.5,6 3,2.3 2.4,5.2 1.6,5.2 1,2.3 .5,6 -.4,6',
  Y: '1.5,0 2.5,0 2.5,2.4 4.2,6 3.1,6 2,3.5 .9,6 -.2,6 1.5,2.4',
  Z: '0,0 4,0 4,1 1.25,1 4,5 4,6 0,6 0,5 2.75,5 0,1',
  0: RING,
  1: '.8,0 3.8,0 3.8,1 2.8,1 2.8,6 1.9,6 .6,5.1 1.1,4.3 1.8,4.75 1.8,1 .8,1',
  2: "0,0 4,0 4,1 1.5,1 4,3.2' 4,6~ 0,6~ 0,4.1 1,4.1 1,5' 3,5' 3,3.65' 0,1",
  5: "0,1.8 0,0~ 4,0~ 4,3.9~ 1.2,3.9 1.2,5 3.7,5 3.7,6 .2,6 .2,2.9 3,2.9' 3,1' 1,1' 1,1.8",
};

function readRing(text: string): Vector2[] {
  const corners = text.split(' ').map((token) => {
    const [x, y] = token.split(',').map(parseFloat);
    return { at: new Vector2(x, y), radius: RADII[token.slice(-1)] ?? 0 };
  });
  const points = corners.flatMap(({ at, radius }, i) => {
    if (radius === 0) return [at];
    const [from, to] = [corners.at(i - 1), corners[(i + 1) % corners.length]].map((other = corners[0]) =>
      at.clone().lerp(other.at, radius / Math.max(at.distanceTo(other.at), radius + other.radius)),
    );
    return [0, 0.25, 0.5, 0.75, 1].map((t) => from.clone().lerp(at, t).lerp(at.clone().lerp(to, t), t));
  });
  return points.filter((point, i) => point.distanceTo(points[(i + 1) % points.length]) > 1e-6);
}

const glyphs = new Map<string, { points: Vector2[]; triangles: number[][] }>();

function glyphOf(character: string) {
  if (!glyphs.has(character) && character in OUTLINES) {
    const [outline, ...holes] = OUTLINES[character].split('|').map(readRing);
    const points = [outline, ...holes].flat();
    const triangles = ShapeUtils.triangulateShape(outline, holes).flatMap((corners) => {
      const area = ShapeUtils.area(corners.map((corner) => points[corner]));
      return Math.abs(area) < 1e-9 ? [] : [area > 0 ? corners : corners.toReversed()];
    });
    glyphs.set(character, { points, triangles });
  }
  return glyphs.get(character);
}

/** A text centred on 0 with its foot at 0, through a function that puts those coordinates in place. */
function write(
  mesh: MeshBuilder,
  text: string,
  height: number,
  paint: Paint,
  place: (x: number, y: number) => Point,
) {
  const unit = height / HEIGHT;
  [...text].forEach((character, i) => {
    const glyph = glyphOf(character);
    const left = (WIDTH + GAP) * (i - text.length / 2) + GAP / 2;
    if (glyph)
      mesh.shape(
        glyph.points.map(({ x, y }) => place(unit * (left + x), unit * y)),
        glyph.triangles,
        paint,
      );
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
  write(mesh, text, height, paint, (along, up) => [x + along, -out, z + up]);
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
  write(mesh, text, height, paint, (along, up) => [x + along, y + up, z]);
}
