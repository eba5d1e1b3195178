import { join } from 'node:path';
import { buildPages } from '../../scripts/buildPages.js';
import { root } from '../../scripts/sources.js';
import { otherThree } from './otherThree.js';

export default async function setup() {
  const { version, alias } = otherThree();
  await buildPages('test-pages', join(root, 'tests/library/pages'), ['library.html'], alias);
  if (version) console.log(`The library's pages use three.js ${version}.`);
  const drivers = process.env.PLANET_DEPTH_DRIVERS;
  console.log(
    drivers
      ? `Driver tests run on: ${drivers}.`
      : 'Driver tests run on the default browser only. Set PLANET_DEPTH_DRIVERS=swiftshader,llvmpipe,firefox for all three.',
  );
}
