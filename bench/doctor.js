import { root } from '../scripts/sources.js';
import { servePatients } from '../tests/support/servePatients.js';
import { byTurns } from './against.js';
import { timeCommand } from './timeCommand.js';

const DRAWS = 2000;
/** A round takes over a minute. */
const MOST_ROUNDS = 3;

/** The whole doctor command on a page of many draws: against a capture of one view, and against ten times the draws. */
export async function raceDoctor(options) {
  const site = await servePatients();
  const doctor = (draws) => ['doctor', `${site.url}?page=crowd&count=${draws}`];
  const race = (commands) =>
    byTurns(Math.min(options.rounds, MOST_ROUNDS), (side) => timeCommand(root, commands[side], options));
  try {
    return {
      doctorVsCapture: await race({ ours: doctor(DRAWS), peer: ['capture', '--view', 'street'] }),
      doctorTenfold: await race({ ours: doctor(10 * DRAWS), peer: doctor(DRAWS) }),
    };
  } finally {
    site.close();
  }
}
