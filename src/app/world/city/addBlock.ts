import { hash } from '../../../common/maths.js';
import { addBuilding, addMasses } from './buildings.js';
import type { CityBuilder } from './CityBuilder.js';
import { BLOCK, KERB_HEIGHT, NEIGHBOURS, type CityLayout } from './CityLayout.js';
import { Detail } from './detail.js';
import { addContainers } from './harbour.js';
import type { LampLine } from './MeshBuilder.js';
import { directionOf, inset, pointIn, startingAt, type Outline } from './outlines.js';
import { ASPHALT, Finish, GRASS, KERB, PAINT, paint, PAVEMENT, SETTS } from './paints.js';
import { addPark, LAWN_HEIGHT } from './parks.js';
import { planBlock, STREETS, type Block } from './planBlock.js';
import { LAMP_REACH } from './props.js';
import { addRailway } from './railway.js';
import { addStreet, LAMP_SETBACK } from './streets.js';
import { addSurveySquare } from './surveySquare.js';

const QUAY = paint('quay', 0xa09888, Finish.ashlar);
/** From afar, a lawn takes on the colour of its trees. */
const TREETOPS = { ...GRASS, colour: 0x465832 };
/** In metres: the width of a kerb stone, and of the pavement beside a lawn. */
const KERB_STONE = 0.3;
const FOOTPATH = 2.2;

const lampLinesOf = ({ outline, streets }: Block): LampLine[] =>
  streets.map((street, side) => {
    const [direction, [x, y]] = [directionOf(outline, side), pointIn(startingAt(outline, side), 0.5, 0)];
    const across = Math.max(street.kerb + LAMP_SETBACK - LAMP_REACH, 0);
    return {
      origin: [x - across * direction[1], y + across * direction[0]],
      direction,
      isLit: street !== STREETS.none,
    };
  });

/** Adds the road and the kerb. Returns a function that adds the pavement. */
function addGround(mesh: CityBuilder, { district, outline, streets }: Block): () => void {
  const { detail } = mesh;
  const within = (more: number) =>
    inset(
      outline,
      streets.map(({ kerb }) => kerb + (kerb > 0 ? more : 0)),
    );
  const kerbs = within(0);
  const isClose = detail >= Detail.everything && district !== 'promenade';
  // Up close the road stops under the kerb, rather than being drawn again beneath the whole block.
  if (isClose) mesh.loft(outline, 0, inset(kerbs, 0.5), 0, ASPHALT);
  else mesh.fan(outline, 0, ASPHALT);
  // The promenade is one of the landmarks: one piece over several blocks.
  if (district === 'promenade') return () => {};
  const isGreen = district === 'park' || district === 'suburb' || district === 'railway';
  const paving = district === 'oldTown' ? SETTS : PAVEMENT;
  if (detail < Detail.fittings) {
    if (isGreen || detail > Detail.masses)
      mesh.fan(kerbs, KERB_HEIGHT, isGreen ? (detail > Detail.buildings ? GRASS : TREETOPS) : paving);
    return () => {};
  }
  mesh.eachSide(
    kerbs,
    (length, side) => streets[side].kerb > 0 && mesh.panel(0, 0, length, KERB_HEIGHT, 0, KERB),
  );
  if (isClose) mesh.loft(kerbs, KERB_HEIGHT + 4 * PAINT, within(KERB_STONE), KERB_HEIGHT + 4 * PAINT, KERB);
  if (isGreen) mesh.fan(within(FOOTPATH), LAWN_HEIGHT, GRASS);
  return () => mesh.fan(kerbs, KERB_HEIGHT, paving);
}

/** At the city's edge: the far half of a street, and a pavement out to the block's `bounds`. */
function addOuterHalves(
  mesh: CityBuilder,
  { outline, streets, edges, district }: Block,
  bounds: Outline,
  seed: number,
): void {
  const kerbs = inset(
    outline,
    streets.map(({ kerb }, side) => (edges[side] ? -kerb : 0)),
  );
  for (const side of [0, 1, 2, 3].filter((each) => edges[each])) {
    const between = (outer: Outline, inner: Outline) => [
      outer[side],
      outer[(side + 1) % 4],
      inner[(side + 1) % 4],
      inner[side],
    ];
    mesh.floor(between(kerbs, outline), 0, ASPHALT);
    mesh.floor(between(bounds, kerbs), KERB_HEIGHT, PAVEMENT);
    const backwards = [outline[(side + 1) % 4], outline[side]];
    if (mesh.detail < Detail.streets) continue;
    mesh.eachSide(
      [kerbs[(side + 1) % 4], kerbs[side]],
      (length, way) => way === 0 && mesh.panel(0, 0, length, KERB_HEIGHT, 0, KERB),
    );
    mesh.eachSide(
      backwards,
      (length, way) =>
        way === 0 && addStreet(mesh, streets[side], length, district, seed - 1000 * (side + 1)),
    );
  }
}

function addGardens(mesh: CityBuilder, { district, lot }: Block, seed: number): void {
  const places =
    district === 'suburb'
      ? [0.33, 0.67].flatMap((s) => [0.04, 0.33, 0.67, 0.96].map((t) => [s, t]))
      : district === 'midtown'
        ? [
            [0.42, 0.36],
            [0.58, 0.65],
          ]
        : [];
  if (district === 'suburb' && mesh.detail >= Detail.fittings) {
    // A garden wall, with a gate for each house and a hedge behind it.
    mesh.eachSide(lot, (length, side) => {
      for (let k = 0; k < 3; k++) {
        const [from, to] = [((k + 0.06) * length) / 3, ((k + 0.94) * length) / 3];
        mesh.box(from, 0.1, to, 0.4, KERB_HEIGHT, 1, paint('garden wall', 0xa89c84, Finish.ashlar));
        if (hash(seed, side, k) < 0.7)
          mesh.box(
            from + 0.3,
            0.5,
            to - 0.3,
            1.4,
            KERB_HEIGHT,
            1.5 + hash(seed, k, side),
            paint('hedge', 0x38502c, Finish.lawn),
          );
      }
    });
  }
  places.forEach(([s, t], k) => {
    if (hash(seed, k) < 0.8)
      mesh.tree(
        (['oak', 'stonePine', 'plane', 'cypress'] as const)[(seed + k) % 4],
        ...pointIn(lot, s, t),
        seed + k,
      );
  });
}

/** Everything in block (i, j). */
export function addBlock(
  mesh: CityBuilder,
  layout: CityLayout,
  i: number,
  j: number,
  hasBuildings = true,
): void {
  const block = planBlock(layout, i, j);
  if (!block) return;
  const { district, outline, lot, buildings, streets } = block;
  const { detail } = mesh;
  const seed = Math.floor(hash(i, j, 41) * 1e8);
  mesh.lampLines = lampLinesOf(block);
  const bounds = layout.outline(i, j);
  mesh.eachSide(bounds, (length, side) => {
    if (!layout.district(i + NEIGHBOURS[side][0], j + NEIGHBOURS[side][1]))
      mesh.panel(0, -7, length, district === 'promenade' ? 0 : KERB_HEIGHT, 0, QUAY);
  });
  addOuterHalves(mesh, block, bounds, seed);
  const addPavement = addGround(mesh, block);
  if (district === 'promenade') return;

  const mergedBelow = mesh.quality === 'high' ? Detail.buildings : Detail.streets;
  if (detail < mergedBelow) addMasses(mesh, block, detail < mergedBelow - 1);
  else for (const building of hasBuildings ? buildings : []) addBuilding(mesh, building, lot);
  if (district === 'railway') addRailway(mesh, outline, i);
  if (district === 'port' && j === 0) addContainers(mesh, lot, seed);
  if (detail >= Detail.buildings) {
    if (district === 'park') addPark(mesh, lot, layout.centrality(i, j) > 0.2, seed);
    if (district === 'square') mesh.at(BLOCK * i, BLOCK * j, 0, 0, () => addSurveySquare(mesh));
    if (detail >= mergedBelow) addGardens(mesh, block, seed);
  }
  if (detail >= Detail.streets)
    mesh.eachSide(outline, (length, side) =>
      addStreet(mesh, streets[side], length, district, seed + 1000 * side),
    );
  // Added last, so drawn first: where depths tie, a plain pavement then does not paint out all that stands on it.
  addPavement();
}
