import { WebGLRenderer } from 'three';
import { Probe } from '../../library/Probe.js';
import { driverNameOf } from '../../common/driverName.js';
import type { DriverFacts } from '../schema.js';

/** It makes a renderer of its own, so it is for a blank page. */
export function measureDevice(): DriverFacts {
  const renderer = new WebGLRenderer();
  const swapped = new Probe(renderer)
    .formats()
    .filter(({ format, storedAs }) => storedAs && storedAs !== format);
  return {
    renderer: driverNameOf(renderer.getContext()),
    clipControl: renderer.extensions.has('EXT_clip_control'),
    storedAs: Object.fromEntries(swapped.map(({ format, storedAs }) => [format, storedAs])),
  };
}
