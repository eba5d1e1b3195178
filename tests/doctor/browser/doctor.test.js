import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cli, reportIn } from '../../support/cli.js';
import { copyOf, RELEASED, shapeOf } from '../../support/released.js';
import { serveDoctorPages } from '../../support/serveDoctorPages.js';

test('the doctor finds a fight and proves its cure, in a folder of f0f5405 whose report keeps every field but `fights[].cure`', async () => {
  const site = await serveDoctorPages();
  onTestFinished(site.close);
  const sample = 'f0f5405/doctor';
  const out = copyOf(sample);
  const { code, stdout, stderr } = await cli(
    'doctor',
    `${site.url}?page=park`,
    '--size',
    '240x135',
    '--out',
    out,
  );
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(
    /court and lawn: precision[^]*proven[^]*logarithmicDepthBuffer[^]*Cheaper[^]*camera\.near = 10;/,
  );
  const report = reportIn(out);
  const released = reportIn(join(RELEASED, sample));
  for (const fight of released.fights) delete fight.cure;
  expect(report).toMatchObject({
    ...shapeOf(released),
    version: 2,
    address: site.url,
  });
  expect(report.fights).toMatchObject([
    {
      objects: ['court', 'lawn'],
      cause: 'precision',
      gap: expect.closeTo(0.04, 3),
      shareAfter: 0,
      depthBits: 24,
    },
  ]);
});
