import {
  BufferAttribute,
  DataTexture,
  GLSL3,
  InstancedMesh,
  NoBlending,
  Scene,
  ShaderMaterial,
  WebGLRenderTarget,
  type BufferGeometry,
  type Camera,
  type Material,
  type Mesh,
  type PerspectiveCamera,
  type Texture,
} from 'three';
import fragmentShader from '../../../shaders/app/truth/ids.frag.glsl?raw';
import vertexShader from '../../../shaders/app/truth/ids.vert.glsl?raw';
import type { TriangleLabels } from '../../common/TriangleLabels.js';
import type { DepthRenderer, PrecisionModel } from '../../library/lean.js';
import { cutOutOf } from './cutOut.js';
import { IdMesh, type NumberedMesh } from './IdMesh.js';
import { readScene } from './readScene.js';
import type { ShadowLight } from './ShadowLight.js';
import { OPEN_RANGE, type TriangleFilter, type TruthGeometry } from './types.js';

/** In pixels. Clipping snaps a triangle's vertices anew, which moves its texture by less than this on any driver. */
const CUT_OUT_MARGIN = 0.25;

interface ProvokingVertex {
  readonly FIRST_VERTEX_CONVENTION_WEBGL: GLenum;
  readonly LAST_VERTEX_CONVENTION_WEBGL: GLenum;
  provokingVertexWEBGL(convention: GLenum): void;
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

/** Draws the id of every triangle, under a strategy, in the order and with the culling of the picture itself. */
export class TriangleIdPass {
  numbered: NumberedMesh[] = [];
  /** These stay in the scene, since a strategy may fit itself to them, but none of their triangles is drawn. */
  undrawn: ReadonlySet<Mesh> = new Set();
  private readonly scene = new Scene();
  private readonly target = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  private readonly uniforms = { only: { value: null as DataTexture | null }, margin: { value: 0 } };
  private readonly materials = new Map<string, ShaderMaterial>();
  /** By the mesh that each stands for. They are kept from scene to scene, as is what the library knows of them. */
  private idMeshes = new Map<Mesh, IdMesh>();
  /** Positions without an index, in which a vertex's number gives its triangle's. */
  private unindexed = new Map<BufferGeometry, BufferAttribute>();
  private owners?: Uint32Array;

  constructor(private readonly depth: DepthRenderer) {}

  setScene(surfaces: readonly Mesh[], width: number, height: number): void {
    const earlier = { idMeshes: this.idMeshes, unindexed: this.unindexed };
    this.idMeshes = new Map();
    this.unindexed = new Map();
    this.target.setSize(width, height);
    this.scene.clear();
    let firstId = 1;
    this.numbered = surfaces.map((mesh) => {
      const { geometry } = mesh;
      const position =
        this.unindexed.get(geometry) ?? earlier.unindexed.get(geometry) ?? withoutIndex(geometry);
      this.unindexed.set(geometry, position);
      const numbered = {
        mesh,
        matrixWorld: mesh.matrixWorld.clone(),
        side: (mesh.material as Material).side,
        cutOut: cutOutOf(mesh),
        firstId,
        triangles: position.count / 3,
        instances: mesh instanceof InstancedMesh ? mesh.count : 1,
      };
      firstId += numbered.triangles * numbered.instances;
      const known = earlier.idMeshes.get(mesh);
      const idMesh = known?.position === position ? known : new IdMesh(mesh, position);
      if (idMesh === known) earlier.idMeshes.delete(mesh);
      idMesh.follow(numbered);
      this.idMeshes.set(mesh, idMesh);
      this.scene.add(idMesh.mesh);
      return numbered;
    });
    this.dropUnusedCutOuts();
    const inUse = new Set(this.unindexed.values());
    for (const idMesh of earlier.idMeshes.values())
      idMesh.dispose({ keepsPosition: inUse.has(idMesh.position) });
  }

  /** The id that wins at each pixel, rows from the bottom. */
  draw(strategy: string, camera: Camera, filter?: TriangleFilter): Uint32Array {
    for (const { mesh, numbered } of this.idMeshes.values())
      mesh.material = this.materialFor(numbered, filter !== undefined);
    if (filter) this.applyFilter(filter);
    for (const mesh of this.undrawn) this.idMeshes.get(mesh)?.mesh.geometry.setDrawRange(0, 0);
    return this.read(strategy, camera);
  }

  /** The same with no near or far plane, and only with the fragments that no rounding could cut out. */
  drawSolidFragments(camera: PerspectiveCamera, filter?: TriangleFilter): Uint32Array {
    const open = camera.clone();
    open.near = Math.min(camera.near, OPEN_RANGE.near);
    open.far = Math.max(camera.far, OPEN_RANGE.far);
    open.updateProjectionMatrix();
    this.uniforms.margin.value = CUT_OUT_MARGIN;
    const ids = this.draw('fitted', open, filter);
    this.uniforms.margin.value = 0;
    return ids;
  }

  /** The curve that a strategy chooses for this scene. No triangle is drawn. */
  precisionOf(strategy: string, camera: Camera): PrecisionModel | null {
    for (const { mesh } of this.idMeshes.values()) mesh.geometry.setDrawRange(0, 0);
    this.draw(strategy, camera);
    return this.depth.lastPrecision();
  }

  /** What the lamp's present shadow map makes of each pixel's owner: 1 lit, 2 shaded, and 0 outside the beam. */
  drawShadow(lamp: ShadowLight, camera: Camera, owners: Uint32Array): Uint32Array {
    for (const { mesh, numbered } of this.idMeshes.values())
      mesh.material = this.materialFor(numbered, true, lamp);
    this.setOwners(owners);
    return this.read('reversed-float', camera);
  }

  private read(strategy: string, camera: Camera): Uint32Array {
    // A triangle's corners share its id, so any may provoke. Direct3D and Metal emulate all but the first, slowly.
    const provoking = this.depth.renderer
      .getContext()
      .getExtension('WEBGL_provoking_vertex') as ProvokingVertex | null;
    provoking?.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);
    const ids = new Uint32Array(readScene(this.depth, strategy, this.scene, camera, this.target).buffer);
    provoking?.provokingVertexWEBGL(provoking.LAST_VERTEX_CONVENTION_WEBGL);
    for (const { mesh } of this.idMeshes.values()) mesh.geometry.setDrawRange(0, Infinity);
    return ids;
  }

  /** Every mesh stays in the scene, since a strategy may fit itself to them, but few triangles are drawn. */
  private applyFilter({ triangles, owners }: TriangleFilter): void {
    this.setOwners(owners);
    let next = 0;
    for (const { mesh, numbered } of this.idMeshes.values()) {
      const { firstId, triangles: count, instances } = numbered;
      let [start, end] = [count, 0];
      for (; triangles[next] < firstId + count * instances; next++) {
        const own = (triangles[next] - firstId) % count;
        start = Math.min(start, own);
        end = Math.max(end, own + 1);
      }
      mesh.geometry.setDrawRange(3 * start, 3 * Math.max(end - start, 0));
    }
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

  /** A cut-out's material holds on to its map, so it goes with the last mesh that has that. */
  private dropUnusedCutOuts(): void {
    const maps = new Set(this.numbered.map(({ cutOut }) => cutOut?.map));
    for (const [key, material] of this.materials) {
      const map = material.uniforms.map.value as Texture | null;
      if (!map || maps.has(map)) continue;
      material.dispose();
      this.materials.delete(key);
    }
  }

  private materialFor(
    { mesh, side, cutOut }: NumberedMesh,
    isFiltered: boolean,
    lamp?: ShadowLight,
  ): ShaderMaterial {
    const depthWrite = !isSeeThrough(mesh);
    const key = [side, depthWrite, isFiltered, !lamp, cutOut?.map?.id, cutOut?.threshold].join();
    let material = this.materials.get(key);
    if (material) return material;
    const { uniforms } = this;
    const parameters = {
      name: 'triangle ids',
      glslVersion: GLSL3,
      blending: NoBlending,
      depthWrite,
      defines: { LIMITED: isFiltered, LAMP: lamp !== undefined, CUT_OUT: cutOut !== null },
      userData: { staysInBounds: true },
    };
    material = new ShaderMaterial({
      ...parameters,
      vertexShader,
      fragmentShader: (lamp?.glsl ?? '') + fragmentShader,
      uniforms: {
        ...uniforms,
        ...lamp?.uniforms,
        map: { value: cutOut?.map ?? null },
        hasMap: { value: Boolean(cutOut?.map) },
        threshold: { value: cutOut?.threshold ?? 0 },
      },
      side,
    });
    this.materials.set(key, material);
    return material;
  }
}

function withoutIndex(geometry: BufferGeometry): BufferAttribute {
  const { position, index } = trianglesOf(geometry);
  const corners = new Float32Array(3 * (index.length - (index.length % 3)));
  for (let i = 0, to = 0; to < corners.length; i++) {
    for (let from = 3 * index[i], axis = 0; axis < 3; axis++) corners[to++] = position[from + axis];
  }
  return new BufferAttribute(corners, 3);
}
