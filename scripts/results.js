// Counts the figures of docs/results.md and the README again, and rewrites their tables. Run it after `npm run build`.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSource } from './loadSource.js';
import { root } from './sources.js';

const { STRATEGY_NAMES } = await loadSource('library/strategies/index.ts');
const { VIEW_NAMES } = await loadSource('app/camera/views.ts');
const { formatShare } = await loadSource('common/units.ts');
const out = join(root, '.cache', 'results');
rmSync(out, { recursive: true, force: true });
const args = [
  'capture',
  '--gl',
  'llvmpipe',
  '--size',
  '640x360',
  '--out',
  out,
  '--view',
  ...VIEW_NAMES.filter((view) => !['blueprint', 'shimmer'].includes(view)),
  '--strategy',
  ...STRATEGY_NAMES,
];
execFileSync(process.execPath, [join(root, 'dist/cli/main.js'), ...args], { stdio: ['ignore', 'ignore', 2] });
const { results } = JSON.parse(readFileSync(join(out, 'report.json'), 'utf8'));

/** Refills the first table after `heading`, keeping its rows and columns. */
function refill(file, heading, field) {
  const text = readFileSync(join(root, file), 'utf8');
  const start = text.indexOf('| view |', text.indexOf(heading));
  const [table] = /^(\|.*\n)+/.exec(text.slice(start));
  const [head, rule, ...rows] = table.trimEnd().split('\n');
  const namesIn = (line) => [...line.matchAll(/`(.+?)`/g)].map((match) => match[1]);
  const refilled = rows.map((row) => {
    const [view] = namesIn(row);
    const shares = namesIn(head).map(
      (name) => results.find((each) => each.view === view && each.strategy === name)[field],
    );
    return `| \`${view}\` | ${shares.map((share) => (share ? formatShare(share) : 0)).join(' | ')} |`;
  });
  writeFileSync(join(root, file), text.replace(table, `${[head, rule, ...refilled].join('\n')}\n`));
}

refill('README.md', '## What it shows', 'wrong');
refill('docs/results.md', '### Wrong', 'wrong');
refill('docs/results.md', '### Flicker', 'flicker');
refill('docs/results.md', '### Shadows', 'shadowWrong');

const page = join(root, 'docs/results.md');
const doubt = formatShare(Math.max(...results.map(({ undecidable }) => undecidable)));
writeFileSync(page, readFileSync(page, 'utf8').replace(/At most [\d.]+%/, `At most ${doubt}`));
