import { expect, test } from 'vitest';
import { anisotropyOn } from '../../../src/app/frame/anisotropy.ts';

test.each([
  ['ANGLE (NVIDIA, GeForce RTX 4070 Direct3D11)', 'Win32', 8],
  ['ANGLE (AMD, Radeon RX 6600, OpenGL 4.6)', 'Linux x86_64', 8],
  ['Apple GPU', 'MacIntel', 8],
  ['ANGLE (Mesa, llvmpipe (LLVM 15.0.6 256 bits), OpenGL ES 3.2)', 'Linux x86_64', 1],
  ['Apple GPU', 'Linux x86_64', 1],
  ['Mozilla', 'Linux x86_64', 1],
])('%s on %s has an anisotropy of %i', (name, platform, anisotropy) => {
  expect(anisotropyOn(name, platform)).toBe(anisotropy);
});
