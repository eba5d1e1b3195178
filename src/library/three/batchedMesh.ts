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
  readonly _geometryInfo?: readonly (GeometryRange & { boundingBox: unknown; boundingSphere: unknown })[];
  readonly _drawRanges?: readonly GeometryRange[];
  /** In r168 alone. */
  readonly _bounds?: readonly { boxInitialized: boolean; sphereInitialized: boolean }[];
  readonly _matricesTexture?: DataTexture;
}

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

/** By the id of each of its geometries, the vertices that it draws. A deleted one has none. */
export function batchedVerticesOf(mesh: BatchedMesh): Set<number>[] {
  const { index } = mesh.geometry;
  return listsOf(mesh).ranges.map(({ start, count, active = true }) => {
    const vertices = new Set<number>();
    if (active) for (let i = start; i < start + count; i++) vertices.add(index ? index.getX(i) : i);
    return vertices;
  });
}

/** Has it measure each of its geometries again, after their vertices have changed. */
export function forgetBatchedBounds(mesh: BatchedMesh): void {
  const { _geometryInfo = [], _bounds = [] } = mesh as Internals;
  for (const info of _geometryInfo) info.boundingBox = info.boundingSphere = null;
  for (const bounds of _bounds) bounds.boxInitialized = bounds.sphereInitialized = false;
}
