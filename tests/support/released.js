/* Each sample in tests/fixtures/released was written by the commit that names its folder, and `capture` by 2cadd19. None may be made again. */
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, reportIn, scratch } from './cli.js';
import { drop, idle, messageOn, skipWarmUp, stateOf } from './page.js';
import { canvasOf, decode, isGreen, shareOf } from './pictures.js';

export const RELEASED = 'tests/fixtures/released';
const MODEL = join(RELEASED, 'plates.glb');

/** A copy of a sample folder, for a command to write into. */
export function copyOf(sample) {
  const copy = scratch();
  cpSync(join(RELEASED, sample), copy, { recursive: true });
  return copy;
}

/** Matches whatever has the same fields, of the same types. */
export function shapeOf(value) {
  if (typeof value !== 'object') return expect.any(value.constructor);
  if (Array.isArray(value)) return value.map(shapeOf);
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, shapeOf(field)]));
}

/** Tests a sample that `capture --model` wrote with this command line. Its PNG holds this state. */
export function testModelSample(session, sample, line, state) {
  const released = reportIn(join(RELEASED, sample));

  test('a released PNG asks for its model, and then shows it in the same place', async () => {
    const { image, url } = released.results.find(({ strategy }) => strategy === 'fitted');
    const saved = readFileSync(join(RELEASED, sample, image));
    const page = await session.open('app:?view=telescope', released.size);
    await skipWarmUp(page);
    await drop(page, { 'saved.png': saved });
    expect(await messageOn(page)).toMatch(/made with the model "plates\.glb"/);
    await drop(page, { 'plates.glb': readFileSync(MODEL) });
    await page.waitForFunction(() => window.planetDepth.engine.content.model);
    await idle(page);
    // The link gains the unit that its release guessed.
    expect(new URL(page.url()).search.replace('&unit=mm', '')).toBe(url);
    expect(await stateOf(page)).toMatchObject(state);
    const [then, now] = [decode(saved), await canvasOf(page)];
    const greenAt = ({ data }, i) => isGreen(...data.subarray(i, i + 3));
    expect(shareOf(then, isGreen)).toBeGreaterThan(0.1);
    // Along an outline, drivers and antialiasing may settle a pixel either way.
    const around = [0, -4, 4, -4 * then.width, 4 * then.width];
    const hasMoved = (i) => around.every((step) => greenAt(then, i + step) !== greenAt(now, i));
    expect(then.data.filter((_, i) => i % 4 === 0 && hasMoved(i)).length).toBe(0);
  });

  test('a capture into a released folder knows its files, and keeps every field of the report', async () => {
    const out = copyOf(sample);
    const { code, stderr } = await cli(
      'capture',
      '--model',
      MODEL,
      ...line.split(' '),
      '--size',
      '160x90',
      '--out',
      out,
    );
    expect(code, stderr).toBe(0);
    const report = reportIn(out);
    // A pair's pixels may since have been divided among more causes.
    report.results.forEach(({ fights }, i) => fights.splice(released.results[i]?.fights?.length ?? 0));
    expect(report).toMatchObject({ ...shapeOf(released), version: 1, views: released.views });
  });
}
