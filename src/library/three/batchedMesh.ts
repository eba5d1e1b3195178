import type { BatchedMesh, DataTexture } from 'three';
import { unknownInternal } from './version.js';

interface ElementRange {
  readonly start: number;
  readonly count: number;
}
type GeometryRange = ElementRange & { readonly active?: boolean };
type Instances = readonly { readonly active: boolean; readonly geometryIndex: number }[];

/** The second name of each pair is r168's. */
interface Internals {
  readonly _instanceInfo?: Instances;
  readonly _drawInfo?: Instances;
  readonly _geometryInfo?: readonly GeometryRange[];
  readonly _drawRanges?: readonly GeometryRange[];
  readonly _matricesTexture?: DataTexture;
}

/** The prime of 32-bit FNV. */
const HASH_MULTIPLIER = 16777619;

/** Grows whenever an instance is added or moved. */
export const batchVersionOf = (mesh: BatchedMesh) => (mesh as Internals)._matricesTexture?.version ?? 0;

function listsOf(mesh: BatchedMesh): { instances: Instances; ranges: readonly GeometryRange[] } {
  const fields = mesh as Internals;
  const instances = fields._instanceInfo ?? fields._drawInfo;
  const ranges = fields._geometryInfo ?? fields._drawRanges;
  if (!instances || !ranges) throw unknownInternal("a BatchedMesh's _instanceInfo and _geometryInfo");
  return { instances, ranges };
}

/** Each instance's id, the id of its geometry, and that one's range of the mesh's geometry. No public method lists them. */
export function batchedInstancesOf(
  mesh: BatchedMesh,
): (ElementRange & { readonly id: number; readonly part: number })[] {
  const { instances, ranges } = listsOf(mesh);
  return instances.flatMap(({ active, geometryIndex: part }, id) =>
    active ? { id, part, start: ranges[part].start, count: ranges[part].count } : [],
  );
}

/** A hash of which geometry each instance has. Neither `setGeometryIdAt` nor `deleteInstance` changes a version. */
export function batchContentsOf(mesh: BatchedMesh): number {
  let hash = 0;
  for (const { active, geometryIndex } of listsOf(mesh).instances)
    hash = (Math.imul(hash, HASH_MULTIPLIER) + (active ? geometryIndex + 2 : 1)) | 0;
  return hash;
}
