import type { BatchedMesh, DataTexture } from 'three';
import { unknownInternal } from './version.js';

interface Range {
  readonly start: number;
  readonly count: number;
}
type Instances = readonly { readonly active: boolean; readonly geometryIndex: number }[];

/** The second name of each pair is r168's. */
interface Internals {
  readonly _instanceInfo?: Instances;
  readonly _drawInfo?: Instances;
  readonly _geometryInfo?: readonly Range[];
  readonly _drawRanges?: readonly Range[];
  readonly _matricesTexture?: DataTexture;
}

/** Grows whenever an instance is added or moved. */
export const batchVersionOf = (mesh: BatchedMesh) => (mesh as Internals)._matricesTexture?.version ?? 0;

/** Each instance's id, and its range of the mesh's geometry. No public method lists them. */
export function batchedInstancesOf(mesh: BatchedMesh): (Range & { readonly id: number })[] {
  const fields = mesh as Internals;
  const instances = fields._instanceInfo ?? fields._drawInfo;
  const ranges = fields._geometryInfo ?? fields._drawRanges;
  if (!instances || !ranges) throw unknownInternal("a BatchedMesh's _instanceInfo and _geometryInfo");
  return instances.flatMap(({ active, geometryIndex }, id) => {
    const range = ranges[geometryIndex];
    return active ? { id, start: range.start, count: range.count } : [];
  });
}
