import {
  Box3,
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  LinearFilter,
  Matrix4,
  Mesh,
  RGBAFormat,
  RGFormat,
  type Material,
} from 'three';
import type { BuiltNode, MaterialName, MeshData, NodeAddress, TextureData } from './parts.js';

/** A mesh of the world, which knows the node it belongs to. */
export class PartMesh extends Mesh<BufferGeometry, Material> {
  /** Under 1 while one level of detail gives way to another. */
  opacity = 1;

  constructor(
    data: MeshData,
    material: Material,
    readonly materialName: MaterialName,
    readonly node: LodNode | null,
  ) {
    super(new BufferGeometry(), material);
    this.geometry.setIndex(new BufferAttribute(data.index, 1));
    for (const [name, { array, size }] of Object.entries(data.attributes)) {
      this.geometry.setAttribute(name, new BufferAttribute(array, size, !(array instanceof Float32Array)));
    }
    this.geometry.userData.labels = data.labels;
    this.name = materialName.replace('close', '').toLowerCase();
    this.matrixAutoUpdate = this.matrixWorldAutoUpdate = false;
  }
}

/** By its kind and not its name, which a user's mesh may have too. */
export const isCloud = (mesh: Mesh): mesh is PartMesh =>
  mesh instanceof PartMesh && mesh.materialName === 'cloud';

export function textureOf({ data, size, channels }: TextureData): DataTexture {
  const texture = new DataTexture(data, size, size, channels === 4 ? RGBAFormat : RGFormat);
  texture.minFilter = texture.magFilter = LinearFilter;
  texture.needsUpdate = true;
  return texture;
}

/** One square of a quadtree, and its meshes once they are built. */
export class LodNode {
  children: LodNode[] | null = null;
  /** When its children were last wanted. */
  lastSplit = 0;
  /** When it was last in view, and how far its children had then taken its place, from 0 to 1. */
  lastSeen = 0;
  childShare = 0;
  /** Higher is built sooner. */
  priority = 0;
  /** Whether it is expected to give way to its children as soon as it is built. */
  isIntermediate = false;
  building = false;
  built = false;
  /** See BuiltNode, as for the fields from `frame` on. */
  provisional = false;
  evicted = false;
  /** It was built for another shape of the planet, and stands in until it is built again. */
  outdated = false;

  readonly frame = new Matrix4();
  readonly bounds = new Box3();
  /** Bounds for each child, in this node's frame, that are known before the child is built. */
  quarters: Box3[] | undefined;
  occluder: Float32Array | undefined;
  top = 0;
  relief = 0;
  isLeaf = false;
  meshes: PartMesh[] = [];
  textures: DataTexture[] = [];

  constructor(
    readonly address: NodeAddress,
    /** Its side, in metres. */
    readonly size: number,
  ) {}

  split(): LodNode[] {
    const { level, x, y } = this.address;
    return (this.children = [0, 1, 2, 3].map(
      (i) =>
        new LodNode(
          { ...this.address, level: level + 1, x: 2 * x + (i & 1), y: 2 * y + (i >> 1) },
          this.size / 2,
        ),
    ));
  }

  fill(built: BuiltNode, materials: Record<MaterialName, Material>): void {
    this.dispose();
    this.frame.fromArray(built.frame);
    this.bounds.min.fromArray(built.bounds);
    this.bounds.max.fromArray(built.bounds, 3);
    this.quarters = built.quarters?.map((corners) => new Box3().setFromArray(corners));
    this.occluder = built.occluder;
    this.top = built.top;
    this.relief = built.relief;
    this.isLeaf = built.isLeaf;
    this.provisional = built.provisional ?? false;
    this.textures = built.textures.map(textureOf);
    this.meshes = built.parts.map(
      ({ materialName, mesh }) => new PartMesh(mesh, materials[materialName], materialName, this),
    );
    this.built = true;
  }

  dispose(): void {
    for (const mesh of this.meshes) mesh.geometry.dispose();
    for (const texture of this.textures) texture.dispose();
  }
}
