import { Vector3 } from 'three';
import { clamp, hash, mix, Random, smoothstep } from '../../../common/maths.js';
import type { CityLayout } from '../city/CityLayout.js';
import type { Quality } from '../Quality.js';
import type { BuiltPart } from '../streaming/parts.js';
import { addBoughs } from './addBoughs.js';
import { addCards } from './addCards.js';
import { addStone } from './addStone.js';
import { shadeCaster } from './castShade.js';
import { chanceTexels } from './groundTextures.js';
import { coniferShare, type GroundPaint } from './GroundPaint.js';
import { PlantMesh, type Planting } from './PlantMesh.js';
import { SPECIES, type Plant } from './species.js';
import type { Terrain } from './Terrain.js';
import type { SamplePoints } from './SamplePoints.js';
import { FIRST_FOREST_LEVEL, FIRST_SCATTER_LEVEL } from './closeLevels.js';
import type { TileGrid } from './TileGrid.js';

/**
 * Large, middling and small things: the level from which tiles show them, that of the lattice on which they stay put,
 * the cells of it that a shadow may cross, and for a stone its chance and its radius in metres.
 */
const SIZES = [
  { first: FIRST_SCATTER_LEVEL.high, lattice: 20, margin: 4, stones: 0.012, radius: 1.9 },
  { first: 16, lattice: 21, margin: 2, stones: 0.06, radius: 0.65 },
  { first: 18, lattice: 24, margin: 0, stones: 0.07, radius: 0.15 },
];

/** From here on a tree is over 80 pixels tall, or 40 at `high`, and gets boughs. */
const FIRST_BOUGH_LEVEL = { low: 18, high: 17 };

/** Before FIRST_FOREST_LEVEL, a tree's chance is no more than this. The picture of the canopy stands for the rest. */
const THINNED_FOREST = 0.2;

type Kind = Pick<Plant, 'species' | 'height' | 'colour'>;

/** A tile, with what has been worked out for it. */
export interface PaintedTile {
  readonly grid: TileGrid;
  readonly points: SamplePoints;
  readonly terrain: Terrain;
  readonly paint: GroundPaint;
  readonly city: CityLayout;
  /** Its textures. The things that are added cast their shade into them. */
  readonly colour: Uint8ClampedArray;
  readonly relief: Uint8ClampedArray;
  /** The drawn ground at a place in the tile, from 0 to 1. */
  footAt(u: number, v: number, result: Vector3): Vector3;
}

/** For each texel: how likely each of these is there. */
function chancesOn({ points, terrain, paint, city }: PaintedTile) {
  const { forest, rock, snow, icy, fertile, mountain, fine, dry, tilled } = paint;
  const [trees, grass, stones] = ['trees', 'grass', 'stones'].map((name) => points.field(name));
  for (let at = 0; at < trees.length; at++) {
    const open = smoothstep(40, 60, terrain.shore[at]) * (1 - terrain.cleared[at]) * (1 - terrain.dunes[at]);
    const iceSheet = icy[at] * (1 - mountain[at]);
    const soil = open * (1 - snow[at]) * (1 - icy[at]) * (1 - rock[at]);
    trees[at] = open * smoothstep(0.08, 0.75, forest[at]);
    grass[at] = soil * (0.07 + 0.05 * fine[at] + 1.2 * fertile[at]) * (1 - tilled[at]);
    stones[at] =
      open *
      (1 - snow[at]) *
      (1 - iceSheet) *
      (1 - tilled[at]) *
      // No loose stone stays on a cliff.
      smoothstep(1.1, 0.7, paint.slope[at]) *
      Math.min(0.1 + 0.6 * (1 - fertile[at]) + 6 * rock[at], 4);
  }
  const texelsOf = (chances: Float64Array) => chanceTexels(points, chances, dry, terrain, city);
  return { trees: texelsOf(trees), grass: texelsOf(grass), stones: texelsOf(stones) };
}

/** Half grey and half the ground's colour, as dust and lichen leave a stone. */
function stoneColour([r, g, b]: Uint8ClampedArray, random: Random): Planting['colour'] {
  const shade = random.between(0.4, 0.56);
  return [shade * (r + 98), shade * (g + 92), shade * (b + 98)];
}

/** The tree that a sample's climate calls for. `rank` runs from 0 for the tallest, which show from furthest, to 1. */
function treeAt(paint: GroundPaint, at: number, rank: number, random: Random): Kind {
  const { fertile, forest, fine, aboveSnowLine, wild, icy, g: green } = paint;
  // In a wood, it matches the picture of the canopy.
  const stand = mix(1, clamp(green[at] / 0.3, 0.9, 1.2), smoothstep(0.6, 0.9, forest[at]));
  const shade = stand * random.between(0.82, 1.12);
  const heightIn = (least: number, most: number) => mix(most, least, rank ** 0.7);
  const colour = (r: number, g: number, b: number) =>
    [r * shade * random.between(0.92, 1.12), g * shade, b * shade] as const;
  const vigour =
    mix(0.5, 1, Math.max(fertile[at], wild[at])) * mix(0.55, 1, smoothstep(-600, -1200, aboveSnowLine[at]));
  const conifers = 0.96 * coniferShare(aboveSnowLine[at], fine[at]) * smoothstep(0.3, 0.8, forest[at]);
  if (random.chance(Math.max(conifers, 2 * icy[at])))
    return { species: 'spruce', height: vigour * heightIn(10, 26), colour: colour(56, 74, 44) };
  if (fertile[at] < 0.6 && aboveSnowLine[at] < -3500)
    return { species: 'acacia', height: heightIn(4, 10), colour: colour(76, 87, 47) };
  return {
    species: random.pick(['oak', 'beech'] as const),
    height: vigour * heightIn(9, 24),
    colour: colour(mix(78, 69, fertile[at]), 87, mix(54, 43, fertile[at])),
  };
}

/** A bush or a tuft of grass. It takes after the ground that it stands on, but in dry country grass is straw. `patch` is noise. */
function herbOn(
  species: 'bush' | 'grass',
  [r, g, b]: Uint8ClampedArray,
  fertile: number,
  patch: number,
  random: Random,
): Kind {
  const shade = random.between(0.9, 1.1);
  if (species === 'bush') {
    const colour = [
      shade * mix(98, 66, fertile),
      shade * mix(102, 86, fertile),
      shade * mix(72, 44, fertile),
    ] as const;
    return { species, colour, height: mix(0.5, 2.8, random.between() ** 2) };
  }
  // Grass has the ground's colour, or each tuft would show as a stamp on it. Some tufts have gone to straw.
  const straw = random.chance(0.04 + 0.15 * patch) ? 0.25 : 0;
  const colour = [shade * mix(r, 150, straw), shade * mix(g, 135, straw), shade * mix(b, 88, straw)] as const;
  const height = random.between(0.22, 0.55) * (0.7 + 0.4 * fertile + 0.5 * Math.max(patch, -0.6));
  return { species: random.chance(fertile * (-0.05 - 0.7 * patch)) ? 'flowers' : species, colour, height };
}

/** From the relief's texture. */
function normalAt(relief: Uint8ClampedArray, texel: number): Vector3 {
  const [x, y] = [(relief[4 * texel] - 128) / 127, (relief[4 * texel + 1] - 128) / 127];
  return new Vector3(x, y, Math.sqrt(Math.max(1 - x * x - y * y, 0)));
}

/** The plants and the stones of a tile. Those just beyond its edges are not built, but their shadows reach into it. */
export function scatter(tile: PaintedTile, quality: Quality): BuiltPart[] {
  const { grid, points, paint } = tile;
  const { level, face, x, y } = grid.address;
  const { cells } = grid;
  const chances = chancesOn(tile);
  const plants = new PlantMesh();
  const foot = new Vector3();
  const mostTrees = level < FIRST_FOREST_LEVEL ? THINNED_FOREST : 0.95;
  const patches = points.field('crags');
  const castShade = shadeCaster(grid, tile.colour, tile.relief);
  for (const [size, { first, lattice, margin, ...stone }] of SIZES.entries()) {
    if (level < first) continue;
    // A thing stands in the shade of larger ones, but not in its own.
    const [colours, horizons] = [tile.colour.slice(), tile.relief.slice()];
    const count = 2 ** (lattice - level);
    const side = count + 2 * margin;
    for (let k = 0; k < side * side; k++) {
      const [i, j] = [(k % side) - margin, Math.floor(k / side) - margin];
      const seed = Math.floor(hash(x * count + i, y * count + j, 3 * face + size) * 1e9);
      const [u, v] = [(i + hash(seed, 1)) / count, (j + hash(seed, 2)) / count];
      const [column, row] = [Math.round(clamp(u, 0, 1) * cells), Math.round(clamp(v, 0, 1) * cells)];
      const [at, sample] = [row * (cells + 1) + column, points.indexOf(column, row)];
      const [draw, trees, grass] = [hash(seed, 3), chances.trees[at], chances.grass[at]];
      // Bushes crowd the edge of a wood, and dot dry country.
      const bushes =
        0.7 * trees * (1.12 - trees) +
        Math.min(0.7 * grass, 0.12) * (1.1 - grass) * (1 + 1.4 * patches[sample]);
      const chance =
        size === 0 ? Math.min(trees, mostTrees) : size === 1 ? bushes : grass * (0.9 - 0.55 * trees);
      const isPlant = draw < chance;
      if (!isPlant && 1 - draw >= chances.stones[at] * stone.stones) continue;
      const ground = colours.subarray(4 * at, 4 * at + 3);
      const [random, turn] = [new Random(seed), 2 * Math.PI * hash(seed, 5)];
      const isInside = Math.min(i, j) >= 0 && Math.max(i, j) < count;
      if (isInside) tile.footAt(u, v, foot);
      const skyline = [horizons[4 * at + 2], horizons[4 * at + 3]] as const;
      if (isPlant) {
        const plant =
          size === 0
            ? treeAt(paint, sample, draw / trees, random)
            : herbOn(size === 1 ? 'bush' : 'grass', ground, paint.fertile[sample], patches[sample], random);
        const spread = random.between(0.8, 1.25);
        const placed = {
          ...plant,
          foot,
          turn,
          spread,
          ground: normalAt(horizons, at),
          horizons: skyline,
        };
        if (isInside && level >= FIRST_BOUGH_LEVEL[quality])
          addBoughs(plants, placed, 4 ** (level - FIRST_BOUGH_LEVEL[quality]));
        else if (isInside)
          addCards(plants, placed, level > FIRST_FOREST_LEVEL ? 3 : 2, level >= FIRST_FOREST_LEVEL);
        castShade({
          u,
          v,
          radius: 0.36 * spread * SPECIES[plant.species].width * plant.height,
          height: size === 2 ? 0 : plant.height,
        });
      } else if (level >= FIRST_FOREST_LEVEL) {
        const radius =
          stone.radius * (0.35 + hash(seed, 4) ** 3) * (size === 0 ? 1 + 2 * paint.rock[sample] : 1);
        // On a slope, only an outcrop's top shows.
        foot.z -= 0.6 * radius * Math.min(paint.slope[sample], 1);
        const planting = { foot, horizons: skyline, colour: stoneColour(ground, random) };
        if (isInside) addStone(plants, planting, radius, radius > grid.spacing / 4, random);
        castShade({ u, v, radius, height: 0.7 * radius });
      }
    }
  }
  const mesh = plants.finish();
  return mesh ? [{ materialName: 'plants', mesh }] : [];
}
