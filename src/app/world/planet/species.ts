import type { Vector3Like } from 'three';
import type { AtlasPicture, Planting, PlantName } from './PlantMesh.js';

/** In a picture of unit size: where the trunk forks, the crown's middle, and its radii across and up. */
export interface Crown {
  readonly fork: number;
  readonly middle: number;
  readonly radii: readonly [across: number, up: number];
}

export interface Species {
  readonly name: PlantName;
  /** As a share of its height. */
  readonly width: number;
  /** The low pyramid that stands for it from above: its picture, and its rim's height and width as shares of the plant's. */
  readonly top?: readonly [picture: AtlasPicture, height: number, width: number];
  /** For those with broad leaves. */
  readonly crown?: Crown;
}

export const SPECIES = {
  oak: {
    name: 'tree',
    width: 1,
    top: ['crown', 0.42, 0.95],
    crown: { fork: 0.16, middle: 0.57, radii: [0.38, 0.33] },
  },
  beech: {
    name: 'tree',
    width: 0.9,
    top: ['crown', 0.4, 0.75],
    crown: { fork: 0.16, middle: 0.55, radii: [0.3, 0.37] },
  },
  acacia: {
    name: 'tree',
    width: 1.35,
    top: ['crown', 0.64, 1],
    crown: { fork: 0.2, middle: 0.76, radii: [0.4, 0.13] },
  },
  spruce: { name: 'tree', width: 0.52, top: ['spruceCrown', 0.08, 0.8] },
  bush: {
    name: 'bush',
    width: 1.25,
    top: ['crown', 0.1, 0.85],
    crown: { fork: 0, middle: 0.36, radii: [0.36, 0.36] },
  },
  grass: { name: 'grass', width: 1.5 },
  flowers: { name: 'grass', width: 1.3 },
} as const satisfies Partial<Record<AtlasPicture, Species>>;

export interface Plant extends Planting {
  readonly species: keyof typeof SPECIES;
  readonly height: number;
  /** The ground's normal. Grass is lit by it. */
  readonly ground: Vector3Like;
  /** Times the width that its species has. */
  readonly spread: number;
  /** In radians. It also seeds the boughs. */
  readonly turn: number;
}

/** As a share of a plant's height. It is sunk by this much, so that no foot floats on a slope. */
export const SUNK = 0.03;
