import { cli, scratch } from './cli.js';

/** What the doctor says of each page, by name. Two run at once, since each spends half its time waiting. */
export async function doctorOnEach(site, pages, ...options) {
  const [waiting, results] = [[...pages], {}];
  const work = async () => {
    for (let page; (page = waiting.shift());)
      results[page] = await doctor(`${site.url}?page=${page}`, '--json', ...options);
  };
  await Promise.all([work(), work()]);
  return results;
}

/** Runs the doctor, on a small window. `report` is what it printed with `--json`. */
export async function doctor(address, ...options) {
  const out = scratch();
  const result = await cli('doctor', address, '--size', '480x270', '--out', out, ...options);
  return {
    ...result,
    out,
    report: options.includes('--json') && result.stdout ? JSON.parse(result.stdout) : null,
  };
}

/** A report's fights, each with the prescription and what that left of it as `cure`. */
export const fightsWithCure = ({ fights, prescription }) =>
  fights.map((fight) => ({ ...fight, cure: { ...prescription, shareAfter: fight.shareAfter } }));
