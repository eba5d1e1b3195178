import { join } from 'node:path';
import { buildPages } from '../../scripts/buildPages.js';
import { sidePackages, versionOf } from '../../scripts/sidePackages.js';
import { root } from '../../scripts/sources.js';

export default async function setup() {
  const wanted = process.env.PLANET_DEPTH_THREE;
  const three = wanted && versionOf('three', wanted);
  const other = three && join(sidePackages(`three-${three}`, { three }), 'node_modules/three');
  const alias = [
    { find: /^three$/, replacement: `${other}/build/three.module.js` },
    { find: /^three\/addons/, replacement: `${other}/examples/jsm` },
  ];
  await buildPages('test-pages', join(root, 'tests/browser/pages'), ['library.html'], other ? alias : []);
  if (three) console.log(`The library's pages use three.js ${three}.`);
  const drivers = process.env.PLANET_DEPTH_DRIVERS;
  console.log(
    drivers
      ? `Driver tests run on: ${drivers}.`
      : 'Driver tests run on the default browser only. Set PLANET_DEPTH_DRIVERS=swiftshader,llvmpipe,firefox for all three.',
  );
}
