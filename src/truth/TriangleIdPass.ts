import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  GLSL3,
  InstancedMesh,
  Mesh,
  NoBlending,
  Scene,
  ShaderMaterial,
  WebGLRenderTarget,
  type Camera,
  type Material,
  type Matrix4,
  type Side,
} from 'three';
import fragmentShader from '../../shaders/truth/ids.frag.glsl?raw';
import vertexShader from '../../shaders/truth/ids.vert.glsl?raw';
import type { TriangleLabels } from '../common/TriangleLabels.js';
import type { DepthRenderer } from '../depth/DepthRenderer.js';
import { readScene } from './readScene.js';
import type { ShadowLight } from './ShadowLight.js';
import type { PrecisionModel } from '../precision/PrecisionModel.js';
import type { TruthGeometry } from './types.js';

/** A mesh as it was when measured. Each instance takes `triangles` ids, from `firstId` on. */
export interface NumberedMesh {
  readonly mesh: Mesh;
  readonly matrixWorld: Matrix4;
  readonly triangles: number;
  readonly instances: number;
  readonly firstId: number;
  readonly side: Side;
}

export const isSeeThrough = (mesh: Mesh) => !(mesh.material as Material).depthWrite;

/** The triangles that a geometry draws, in plain arrays. */
export function trianglesOf(geometry: BufferGeometry): TruthGeometry {
  const source = geometry.attributes.position;
  let position = source.array as Float32Array;
  if (!(position instanceof Float32Array) || position.length !== 3 * source.count) {
    position = Float32Array.from({ length: 3 * source.count }, (_, i) =>
      source.getComponent(Math.floor(i / 3), i % 3),
    );
  }
  const index = geometry.index?.array ?? Uint32Array.from({ length: source.count }, (_, i) => i);
  return {
    key: geometry.id,
    position,
    index: index instanceof Uint16Array ? index : Uint32Array.from(index),
    labels: geometry.userData.labels as TriangleLabels | undefined,
  };
}

/** Limits a picture to some triangles, each at the pixels where `owners` names it. */
export interface TriangleFilter {
  /** Ascending ids. */
  readonly triangles: Uint32Array;
  readonly owners: Uint32Array;
}

/** Draws the id of every triangle, under a strategy, in the order and with the culling of the picture itself. */
export class TriangleIdPass {
  numbered: NumberedMesh[] = [];
  private readonly scene = new Scene();
  private readonly target = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  private readonly uniforms = {
    firstId: { value: 0 },
    triangles: { value: 0 },
    only: { value: null as DataTexture | null },
  };
  private readonly materials = new Map<string, ShaderMaterial>();
  private idMeshes: Mesh[] = [];
  /** Geometries without an index, in which a vertex's number gives its triangle's. */
  private unindexed = new Map<BufferGeometry, BufferGeometry>();
  private owners?: Uint32Array;

  constructor(private readonly depth: DepthRenderer) {}

  setScene(surfaces: readonly Mesh[], width: number, height: number): void {
    const earlier = this.unindexed;
    this.unindexed = new Map();
    this.target.setSize(width, height);
    this.scene.clear();
    this.idMeshes = [];
    let firstId = 1;
    this.numbered = surfaces.map((mesh) => {
      const geometry =
        this.unindexed.get(mesh.geometry) ?? earlier.get(mesh.geometry) ?? withoutIndex(mesh.geometry);
      this.unindexed.set(mesh.geometry, geometry);
      const { side } = mesh.material as Material;
      const instanced = mesh instanceof InstancedMesh;
      const numbered = {
        mesh,
        matrixWorld: mesh.matrixWorld.clone(),
        side,
        firstId,
        triangles: geometry.attributes.position.count / 3,
        instances: instanced ? mesh.count : 1,
      };
      firstId += numbered.triangles * numbered.instances;
      const idMesh = instanced ? new InstancedMesh(geometry, undefined, 0) : new Mesh(geometry);
      if (instanced) Object.assign(idMesh, { count: mesh.count, instanceMatrix: mesh.instanceMatrix });
      idMesh.matrixAutoUpdate = idMesh.matrixWorldAutoUpdate = false;
      idMesh.matrixWorld.copy(mesh.matrixWorld);
      idMesh.renderOrder = mesh.renderOrder;
      idMesh.userData = numbered;
      this.idMeshes.push(idMesh);
      this.scene.add(idMesh);
      return numbered;
    });
    for (const [source, geometry] of earlier) if (!this.unindexed.has(source)) geometry.dispose();
  }

  /** The id that wins at each pixel, rows from the bottom. */
  draw(strategy: string, camera: Camera, filter?: TriangleFilter): Uint32Array {
    for (const idMesh of this.idMeshes)
      idMesh.material = this.materialFor(idMesh.userData as NumberedMesh, filter !== undefined);
    if (filter) this.applyFilter(filter);
    return this.read(strategy, camera);
  }

  /** The curve that a strategy chooses for this scene. No triangle is drawn. */
  precisionOf(strategy: string, camera: Camera): PrecisionModel | null {
    for (const geometry of this.unindexed.values()) geometry.setDrawRange(0, 0);
    this.draw(strategy, camera);
    return this.depth.lastPrecision();
  }

  /** What the lamp's present shadow map makes of each pixel's owner: 1 lit, 2 shaded, and 0 outside the beam. */
  drawShadow(lamp: ShadowLight, camera: Camera, owners: Uint32Array): Uint32Array {
    for (const idMesh of this.idMeshes)
      idMesh.material = this.materialFor(idMesh.userData as NumberedMesh, true, lamp);
    this.setOwners(owners);
    return this.read('reversed-float', camera);
  }

  private read(strategy: string, camera: Camera): Uint32Array {
    const ids = new Uint32Array(readScene(this.depth, strategy, this.scene, camera, this.target).buffer);
    for (const geometry of this.unindexed.values()) geometry.setDrawRange(0, Infinity);
    return ids;
  }

  /** Every mesh stays in the scene, since a strategy may fit itself to them, but few triangles are drawn. */
  private applyFilter({ triangles, owners }: TriangleFilter): void {
    this.setOwners(owners);
    const spans = new Map([...this.unindexed.values()].map((geometry) => [geometry, [Infinity, 0]]));
    let next = 0;
    this.numbered.forEach(({ firstId, triangles: count, instances }, i) => {
      const span = spans.get(this.idMeshes[i].geometry) as number[];
      for (; triangles[next] < firstId + count * instances; next++) {
        const own = (triangles[next] - firstId) % count;
        span[0] = Math.min(span[0], own);
        span[1] = Math.max(span[1], own + 1);
      }
    });
    for (const [geometry, [start, end]] of spans)
      geometry.setDrawRange(end ? 3 * start : 0, end ? 3 * (end - start) : 0);
  }

  private setOwners(owners: Uint32Array): void {
    const { uniforms, target } = this;
    if (owners !== this.owners) {
      this.owners = owners;
      uniforms.only.value?.dispose();
      uniforms.only.value = new DataTexture(new Uint8Array(owners.buffer), target.width, target.height);
      uniforms.only.value.needsUpdate = true;
    }
  }

  private materialFor({ mesh, side }: NumberedMesh, isFiltered: boolean, lamp?: ShadowLight): ShaderMaterial {
    const depthWrite = !isSeeThrough(mesh);
    const key = [side, depthWrite, isFiltered, !lamp].join();
    let material = this.materials.get(key);
    if (material) return material;
    const { uniforms } = this;
    const parameters = {
      name: 'triangle ids',
      glslVersion: GLSL3,
      blending: NoBlending,
      depthWrite,
      defines: { LIMITED: isFiltered, LAMP: lamp !== undefined },
      userData: { staysInBounds: true },
    };
    material = new ShaderMaterial({
      ...parameters,
      vertexShader,
      fragmentShader: (lamp?.glsl ?? '') + fragmentShader,
      uniforms: { ...uniforms, ...lamp?.uniforms },
      side,
    });
    material.onBeforeRender = function (_renderer, _scene, _camera, _geometry, object) {
      uniforms.firstId.value = object.userData.firstId;
      uniforms.triangles.value = object.userData.triangles;
      this.uniformsNeedUpdate = true;
    };
    this.materials.set(key, material);
    return material;
  }
}

function withoutIndex(geometry: BufferGeometry): BufferGeometry {
  const { position, index } = trianglesOf(geometry);
  const corners = new Float32Array(3 * (index.length - (index.length % 3)));
  for (let i = 0, to = 0; to < corners.length; i++) {
    for (let from = 3 * index[i], axis = 0; axis < 3; axis++) corners[to++] = position[from + axis];
  }
  const idMesh = new BufferGeometry().setAttribute('position', new BufferAttribute(corners, 3));
  idMesh.boundingSphere = geometry.boundingSphere;
  return idMesh;
}
