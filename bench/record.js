import { root } from '../scripts/sources.js';
import { runCommand } from './timeCommand.js';

/** The whole command for the default film, against the time that it reports for drawing. Once, since it takes minutes. */
export async function raceRecord(options) {
  const { ms, stderr } = await runCommand(root, ['record'], options, 'film.mp4');
  const [, seconds] = /([\d.]+) s was drawing/.exec(stderr);
  return { recordVsDrawing: { ours: [ms], peer: [1000 * Number(seconds)] } };
}
