import {
  Matrix4,
  type BatchedMesh,
  type BufferGeometry,
  type GeometryGroup,
  type InstancedMesh,
  type LineLoop,
  type LineSegments,
  type Mesh,
  type Object3D,
  type Points,
} from 'three';
import { batchedInstancesOf, batchContentsOf, batchVersionOf } from '../three/batchedMesh.js';
import type { Assembly } from './Assembly.js';
import type { AssemblyReader } from './AssemblyReader.js';
import {
  countOf,
  positionsOf,
  shapeOf,
  versionOf,
  type Attribute,
  type Shape,
  type Topology,
} from './Shape.js';

/** A copy of so many triangles and its tree take 180 MB, and several seconds to search. */
const LARGEST = 2e6;

/** Null for what has no place of its own to compare, such as a sprite. */
export function topologyOf(object: Object3D): Topology | null {
  if ((object as Mesh).isMesh) return 'isLineSegments2' in object ? 'fat' : 'triangles';
  if ((object as Points).isPoints) return 'points';
  if ((object as LineSegments).isLineSegments) return 'segments';
  if ((object as LineLoop).isLineLoop) return 'loop';
  return 'isLine' in object ? 'strip' : null;
}

/** The data behind one draw of an object, as it was at one moment. */
export class GeometrySnapshot {
  private readonly positions: Attribute | undefined;
  private readonly index: Attribute | null;
  private readonly instances: Attribute | null;
  private readonly batch: BatchedMesh | null;
  private readonly version: number;
  private readonly batchContents: number;
  private readonly instanceCount: number;
  /** Its range of the geometry's index or vertices. A `drawRange` is left out of account until it is drawn. */
  readonly start: number;
  readonly length: number;

  constructor(
    private readonly object: Object3D,
    readonly geometry: BufferGeometry,
    private readonly group: GeometryGroup | null,
    private readonly topology: Topology,
  ) {
    this.positions = positionsOf(geometry, topology);
    this.index = geometry.index;
    this.instances = (object as InstancedMesh).isInstancedMesh
      ? (object as InstancedMesh).instanceMatrix
      : null;
    this.batch = (object as BatchedMesh).isBatchedMesh ? (object as BatchedMesh) : null;
    this.instanceCount = this.instances ? (object as InstancedMesh).count : 1;
    this.version = this.presentVersion();
    this.batchContents = this.batch ? batchContentsOf(this.batch) : 0;
    this.start = group?.start ?? 0;
    this.length = this.presentLength();
  }

  get isTooLarge(): boolean {
    return this.size > LARGEST;
  }

  /** How many primitives and instances `read` has to go through. */
  get size(): number {
    return countOf(this.topology, this.length) + this.instanceCount;
  }

  isCurrent(geometry: BufferGeometry): boolean {
    const { instances, group } = this;
    const mesh = this.object as InstancedMesh;
    return (
      geometry === this.geometry &&
      geometry.index === this.index &&
      positionsOf(geometry, this.topology) === this.positions &&
      (!instances || (mesh.instanceMatrix === instances && mesh.count === this.instanceCount)) &&
      (!group || (group.start === this.start && this.presentLength() === this.length)) &&
      this.presentVersion() === this.version &&
      (!this.batch || batchContentsOf(this.batch) === this.batchContents)
    );
  }

  /** Null if there is nothing to read. An attribute may have dropped its array after upload, or never had one. */
  read(reader: AssemblyReader): Assembly | null {
    const { geometry, topology, positions, index, instances, batch } = this;
    if (!positions?.array || (index && !index.array) || (instances && !instances.array)) return null;
    if (this.isTooLarge) return null;
    if (batch) return this.readBatch(batch, reader);
    const shape = shapeOf(geometry, topology, this.start, this.length);
    if (!instances) return reader.readShape(shape);
    return reader.readInstances(new Array<Shape>(this.instanceCount).fill(shape), instances.array);
  }

  private readBatch(batch: BatchedMesh, reader: AssemblyReader): Assembly | null {
    const instances = batchedInstancesOf(batch);
    const shapes = new Array<Shape | undefined>((instances.at(-1)?.id ?? -1) + 1);
    const matrices = new Float32Array(16 * shapes.length);
    const matrix = new Matrix4();
    for (const { id, start, count } of instances) {
      shapes[id] = shapeOf(this.geometry, this.topology, start, count);
      batch.getMatrixAt(id, matrix).toArray(matrices, 16 * id);
    }
    return reader.readInstances(shapes, matrices);
  }

  /** Versions only grow, so their sum changes whenever one does. */
  private presentVersion(): number {
    const { positions, index, instances, batch } = this;
    return (
      (positions ? versionOf(positions) : 0) +
      (index ? versionOf(index) : 0) +
      (instances ? versionOf(instances) : 0) +
      (batch ? batchVersionOf(batch) : 0)
    );
  }

  private presentLength(): number {
    const all = ((this.topology === 'fat' ? null : this.index) ?? this.positions)?.count ?? 0;
    return Math.max(Math.min(all - this.start, this.group?.count ?? Infinity), 0);
  }
}
