import { Matrix4, type Camera } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { pixelSizeOf } from '../../library/Projection.js';
import { renderOrderKeyOf, type RenderItems } from '../../library/three/RenderItems.js';

/** A change too small to alter a sound picture, of the kind that any movement of the camera brings. */
export interface Perturbation {
  /** Whether it moves the picture, so that edges and snapped vertices change too. */
  readonly isTurn: boolean;
  /** False for one that stands for a choice of three.js's or the rasteriser's, which no movement need alter. */
  readonly isMovement: boolean;
  apply(frame: {
    readonly camera: Camera;
    /** Null if the page has turned sorting off, and so chosen the order itself. */
    readonly sorted: RenderItems | null;
    readonly height: number;
    /** A change of view space for lines alone, which it may set. */
    readonly forLines: Matrix4;
  }): void;
}

export const isOrthographic = ({ projectionMatrix: { elements: e } }: Camera) =>
  e[3] === 0 && e[7] === 0 && e[11] === 0;

/** Brings the near plane in by a share, and leaves the far one, so that every depth is rounded afresh. */
const rescale = (share: number): Perturbation => ({
  isTurn: false,
  isMovement: true,
  apply({ camera }) {
    const e = camera.projectionMatrix.elements;
    for (let column = 0; column < 16; column += 4) {
      const atFar = camera.reversedDepth ? 0 : e[column + 3];
      e[column + 2] = atFar + (e[column + 2] - atFar) * (1 - share);
    }
  },
});

/** Turns the camera by part of a pixel, which rounds the matrices and snaps the vertices afresh. */
const turn = (pixels: number): Perturbation => ({
  isTurn: true,
  isMovement: true,
  apply({ camera, height }) {
    const size = pixels * pixelSizeOf(camera, height);
    const change = isOrthographic(camera)
      ? new Matrix4().makeTranslation(size, 0.7 * size, 0)
      : new Matrix4().makeRotationX(size).multiply(new Matrix4().makeRotationY(0.7 * size));
    camera.matrixWorldInverse.premultiply(change);
  },
});

/** Too little to move a steady edge, but enough to round large matrices afresh. A map's view is in its projection, so that moves too. */
const tremor = (pixels: number): Perturbation => ({
  isTurn: true,
  isMovement: true,
  apply(frame) {
    const { projectionMatrix } = frame.camera;
    const shift = (2 * pixels) / frame.height;
    if (projectionMatrix.elements[15] === 0 || isOrthographic(frame.camera)) turn(pixels).apply(frame);
    else projectionMatrix.premultiply(new Matrix4().makeTranslation(shift, 0.7 * shift, 0));
  },
});

/** Brings lines nearer by half a pixel's width. A line on a face is drawn that far from it, to one side or the other. */
const liftLines: Perturbation = {
  isTurn: false,
  isMovement: false,
  apply({ camera, height, forLines }) {
    const size = pixelSizeOf(camera, height) / 2;
    if (isOrthographic(camera)) forLines.makeTranslation(0, 0, size);
    else forLines.makeScale(1 - size, 1 - size, 1 - size);
  },
};

/** Reverses the part of the order that three.js chooses and the page does not, which decides exact ties. */
const reverse: Perturbation = {
  isTurn: false,
  isMovement: false,
  apply({ sorted }) {
    if (!sorted) return;
    const { opaque } = sorted;
    const runs = new Map<string, number[]>();
    opaque.forEach((item, place) => {
      const material = sorted.materialOf(item);
      if (!material.depthTest || !material.depthWrite || !material.colorWrite || material.stencilWrite)
        return;
      getOrAdd(runs, renderOrderKeyOf(item), () => []).push(place);
    });
    const before = [...opaque];
    for (const places of runs.values())
      places.forEach((place, i) => (opaque[place] = before[places[places.length - 1 - i]]));
  },
};

/** The sizes have no common measure, so that they do not round alike. */
export const DEPTH_PERTURBATIONS: readonly Perturbation[] = [
  rescale(0.0041),
  rescale(0.013),
  rescale(0.031),
  rescale(0.047),
  reverse,
];

export const PERTURBATIONS: readonly Perturbation[] = [
  ...DEPTH_PERTURBATIONS,
  liftLines,
  turn(0.02),
  turn(0.11),
  turn(-0.23),
];

export const JITTER_PERTURBATIONS: readonly Perturbation[] = [
  tremor(0.0023),
  tremor(-0.0037),
  tremor(0.0051),
];
