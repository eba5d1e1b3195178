import { MeshPhysicalMaterial } from 'three';
import { expect, test } from 'vitest';
import { forwardTo, sourceOf } from '../../../src/library/three/forwardTo.ts';

test('every property is read from the source and written to it, but for the overrides', () => {
  const source = new MeshPhysicalMaterial();
  const forwarder = forwardTo(source, { precision: 'highp' });
  for (const key of Object.keys(source).filter((name) => name !== 'precision')) {
    forwarder[key] = `written as ${key}`;
    expect(source[key]).toBe(`written as ${key}`);
    source[key] = `changed as ${key}`;
    expect(forwarder[key]).toBe(`changed as ${key}`);
  }
  expect([forwarder.precision, source.precision]).toEqual(['highp', null]);
  expect(sourceOf(forwarder)).toBe(source);
});

test('a clone is of the source’s class', () =>
  expect(forwardTo(new MeshPhysicalMaterial(), {}).clone()).toBeInstanceOf(MeshPhysicalMaterial));
