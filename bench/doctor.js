import { root } from '../scripts/sources.js';
import { serveDoctorPages } from '../tests/support/serveDoctorPages.js';
import { byTurns } from './against.js';
import { timeCommand } from './timeCommand.js';

const DRAWS = 2000;
/** A round takes half a minute. */
const MAX_ROUNDS = 3;

/** The whole doctor command on a page of many draws, against ten times the draws. */
export async function raceDoctor(options) {
  const site = await serveDoctorPages();
  const doctor = (draws) => ['doctor', `${site.url}?page=crowd&count=${draws}`];
  const commands = { ours: doctor(10 * DRAWS), peer: doctor(DRAWS) };
  const rounds = Math.min(options.rounds, MAX_ROUNDS);
  try {
    return { doctorTenfold: await byTurns(rounds, (side) => timeCommand(root, commands[side], options)) };
  } finally {
    site.close();
  }
}
