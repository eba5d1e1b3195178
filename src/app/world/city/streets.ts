import { hash } from '../../../common/maths.js';
import type { CityBuilder } from './CityBuilder.js';
import { KERB_HEIGHT, type District } from './CityLayout.js';
import { Detail } from './detail.js';
import { circle } from './outlines.js';
import { Finish, PAINT, paint, STEEL, WHITE_LINE } from './paints.js';
import { STREETS, type Street } from './planBlock.js';
import { addBench, addLamp, addTrafficLight, LAMP_SPACING } from './props.js';
import { addVehicle } from './vehicles.js';

/** In metres. So much of each end of a street is left to the junction, and to its crossing. */
const JUNCTION = 15;
const DASH_SPACING = 7;
/** In metres from the kerb to a lamp's post. */
export const LAMP_SETBACK = 0.55;

/** A block's half of one street. Its centre line is y = 0, and the block lies towards +y. */
export function addStreet(
  mesh: CityBuilder,
  street: Street,
  length: number,
  district: District,
  seed: number,
): void {
  const { kerb } = street;
  const { detail } = mesh;
  const isAvenue = street === STREETS.avenue;
  if (kerb === 0) return;
  // A park has trees of its own.
  if (isAvenue && district !== 'port' && district !== 'square' && district !== 'park') {
    // Halfway between the lamps.
    for (
      let x = (length / 2 + LAMP_SPACING / 4) % (LAMP_SPACING / 2);
      x < length - JUNCTION;
      x += LAMP_SPACING / 2
    )
      if (x > JUNCTION && hash(seed, x | 0) < (district === 'downtown' ? 0.3 : 0.65))
        mesh.tree('plane', x, kerb + 1, seed + (x | 0));
  }
  if (detail < Detail.fittings) return;

  addMarkings(mesh, street, length);
  for (let x = (length / 2) % LAMP_SPACING; x < length - JUNCTION; x += LAMP_SPACING)
    if (x > JUNCTION) mesh.at(x, kerb + LAMP_SETBACK, KERB_HEIGHT, 0, () => addLamp(mesh));
  // Traffic keeps to the right, so on this side it heads along −x.
  for (let x = JUNCTION + 4, slot = 0; x < length - JUNCTION - 3; x += 6, slot++) {
    if (hash(seed, slot, 1) < (district === 'suburb' ? 0.1 : 0.3))
      mesh.at(x + hash(seed, slot, 2), kerb - 1.1, 0, Math.PI, () => addVehicle(mesh, seed + slot));
    if (isAvenue && slot % 3 === 1 && hash(seed, slot, 3) < 0.35)
      mesh.at(x, 1.9, 0, Math.PI, () => addVehicle(mesh, seed + 50 + slot, true));
  }
  if (detail < Detail.everything) return;
  mesh.floor(circle(JUNCTION + 3.5, 1.6, 0.42, 12), 0.01, paint('manhole cover', 0x38363a, Finish.setts));
  if (!isAvenue) return;
  mesh.at(0.44 * length, kerb + 1.5, KERB_HEIGHT, Math.PI, () => addBench(mesh));
  for (const x of [JUNCTION - 1.5, JUNCTION, length - JUNCTION, length - JUNCTION + 1.5])
    mesh.prism(circle(x, kerb + 0.5, 0.07, 6), KERB_HEIGHT, 1.05, { ...STEEL, name: 'bollard' });
  mesh.at(JUNCTION - 0.7, kerb + 0.7, KERB_HEIGHT, Math.PI / 2, () => addTrafficLight(mesh));
}

function addMarkings(mesh: CityBuilder, street: Street, length: number): void {
  const { kerb } = street;
  // In short lengths: the snapping of a long sliver's far end would tilt all of it.
  // They are laid out from the middle, so that the two halves of a street agree.
  const count = Math.floor((length - 2 * JUNCTION - 2) / DASH_SPACING);
  for (let k = 0; k < count; k++) {
    const x = length / 2 + DASH_SPACING * (k - (count - 1) / 2);
    if (street !== STREETS.avenue) mesh.slab(x - 1.5, 0, x + 1.5, 0.06, PAINT, WHITE_LINE);
    else {
      mesh.slab(x - DASH_SPACING / 2, 0.05, x + DASH_SPACING / 2, 0.17, PAINT, WHITE_LINE);
      mesh.slab(x - 1.5, kerb - 2.3, x + 1.5, kerb - 2.18, PAINT, WHITE_LINE);
    }
  }
  if (street !== STREETS.avenue) return;
  for (const x of [JUNCTION - 4.6, length - JUNCTION + 1.6])
    for (let y = 0.28; y < kerb - 0.5; y += 1.05) mesh.slab(x, y, x + 3, y + 0.5, PAINT, WHITE_LINE);
  mesh.slab(JUNCTION - 0.8, 0.3, JUNCTION - 0.4, kerb - 0.3, PAINT, WHITE_LINE);
}
