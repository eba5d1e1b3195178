import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cli, reportIn } from '../support/cli.js';
import { copyOf, RELEASED, shapeOf } from '../support/released.js';
import { servePatients } from '../support/servePatients.js';

test('the doctor finds a fight and proves its cure, in a folder of f0f5405 whose report keeps every field', async () => {
  const site = await servePatients();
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
  expect(stdout).toMatch(/court and lawn: precision[^]*proven[^]*camera\.near = 10;/);
  const report = reportIn(out);
  expect(report).toMatchObject({
    ...shapeOf(reportIn(join(RELEASED, sample))),
    version: 1,
    address: site.url,
  });
  expect(report.fights).toMatchObject([
    { objects: ['court', 'lawn'], cause: 'precision', gap: expect.closeTo(0.04, 3), cure: { shareAfter: 0 } },
  ]);
});

test('probe prints predicted and measured gaps', async () => {
  const { code, stdout } = await cli(
    ...'probe --strategy standard --strategy reversed-float --at 13km --at 90000km --json'.split(' '),
  );
  expect(code).toBe(0);
  const gap = expect.any(Number);
  expect(JSON.parse(stdout).rows).toEqual([
    { strategy: 'standard', distance: 13e3, predicted: gap, measured: gap },
    { strategy: 'standard', distance: 9e7, predicted: null, measured: null },
    { strategy: 'reversed-float', distance: 13e3, predicted: gap, measured: gap },
    { strategy: 'reversed-float', distance: 9e7, predicted: gap, measured: gap },
  ]);
});
