import { join } from 'node:path';
import { buildPages } from '../../scripts/buildPages.js';
import { root } from '../../scripts/sources.js';

export default async function setup() {
  await buildPages('test-pages', join(root, 'tests/browser/pages'), ['library.html']);
  const drivers = process.env.PLANET_DEPTH_DRIVERS;
  console.log(
    drivers
      ? `Driver tests run on: ${drivers}.`
      : 'Driver tests run on the default browser only. Set PLANET_DEPTH_DRIVERS=swiftshader,llvmpipe,firefox for all three.',
  );
}
