// Captures the pictures in docs/figures with the product itself. Run it after `npm run build`.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './sources.js';

/** Each is a view's sheet, or its animation when the name ends in .gif. */
const FIGURES = {
  'low-orbit.png': 'low-orbit --strategy standard fragment-log:d16 --size 720x405',
  'telescope.gif':
    'telescope --strategy standard fragment-log reversed-float fitted --size 440x248 --animate',
  'airliner.png': 'airliner --strategy standard reversed-float --size 560x315',
  'wall.png': 'wall --strategy vertex-log vertex-log:mirror=true hybrid-log fragment-log --size 480x270',
  'street.png': 'street --strategy w-buffer w-buffer:d32f --size 560x315',
  'offset.png':
    'wall --strategy fragment-log:curve=ysaneya:c=0.1:offset=0.5 fragment-log:curve=ysaneya:c=0.1:offset=1 --size 560x315',
  'far-telescope.png': 'far-telescope --strategy reversed-float fitted --size 560x315',
  'precision.png': 'skyline --strategy standard fragment-log --overlay precision --size 560x315',
};

const out = join(root, '.cache', 'figures');
mkdirSync(join(root, 'docs/figures'), { recursive: true });
for (const [name, line] of Object.entries(FIGURES)) {
  const [view, ...options] = line.split(' ');
  rmSync(out, { recursive: true, force: true });
  const args = ['capture', '--gl', 'llvmpipe', '--out', out, '--view', view, ...options];
  execFileSync(process.execPath, [join(root, 'dist/cli/main.js'), ...args], { stdio: 'inherit' });
  copyFileSync(
    join(out, view, name.endsWith('.gif') ? 'drift.gif' : 'sheet.png'),
    join(root, 'docs/figures', name),
  );
}
