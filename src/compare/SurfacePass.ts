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
  type Side,
} from 'three';
import fragmentShader from '../../shaders/compare/ids.frag.glsl?raw';
import vertexShader from '../../shaders/compare/ids.vert.glsl?raw';
import type { DepthRenderer } from '../depth/DepthRenderer.js';
import type { TruthGeometry } from './truth/types.js';

/** A mesh as it was when measured. Each instance takes `triangles` ids, from `firstId` on. */
export interface Listed {
  readonly mesh: Mesh;
  readonly triangles: number;
  readonly instances: number;
  readonly firstId: number;
  readonly side: Side;
}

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
  };
}

/** Draws the id of every triangle, under a strategy, in the order and with the culling of the picture itself. */
export class SurfacePass {
  listed: Listed[] = [];
  private readonly scene = new Scene();
  private readonly target = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  private readonly uniforms = {
    firstId: { value: 0 },
    triangles: { value: 0 },
    only: { value: null as DataTexture | null },
    filtering: { value: false },
  };
  private readonly materials = new Map<Side, ShaderMaterial>();
  /** Geometries without an index, in which a vertex's number gives its triangle's. */
  private unindexed = new Map<BufferGeometry, BufferGeometry>();

  constructor(private readonly depth: DepthRenderer) {}

  setScene(surfaces: readonly Mesh[], width: number, height: number): void {
    const earlier = this.unindexed;
    this.unindexed = new Map();
    this.target.setSize(width, height);
    this.scene.clear();
    let firstId = 1;
    this.listed = surfaces.map((mesh) => {
      const geometry =
        this.unindexed.get(mesh.geometry) ?? earlier.get(mesh.geometry) ?? withoutIndex(mesh.geometry);
      this.unindexed.set(mesh.geometry, geometry);
      const { side } = mesh.material as Material;
      const instanced = mesh instanceof InstancedMesh;
      const listed = {
        mesh,
        side,
        firstId,
        triangles: geometry.attributes.position.count / 3,
        instances: instanced ? mesh.count : 1,
      };
      firstId += listed.triangles * listed.instances;
      const twin = instanced
        ? new InstancedMesh(geometry, this.materialFor(side), 0)
        : new Mesh(geometry, this.materialFor(side));
      if (instanced) Object.assign(twin, { count: mesh.count, instanceMatrix: mesh.instanceMatrix });
      twin.matrixAutoUpdate = twin.matrixWorldAutoUpdate = false;
      twin.matrixWorld.copy(mesh.matrixWorld);
      twin.renderOrder = mesh.renderOrder;
      twin.userData = listed;
      this.scene.add(twin);
      return listed;
    });
    for (const [source, geometry] of earlier) if (!this.unindexed.has(source)) geometry.dispose();
  }

  /** The id that wins at each pixel, rows from the bottom. With `only`, just those ids may be drawn there. */
  draw(strategy: string, camera: Camera, only?: Uint32Array): Uint32Array {
    const { depth, target, uniforms } = this;
    const { renderer, samples } = depth;
    const { width, height } = target;
    const ids = new Uint32Array(width * height);
    const alpha = renderer.getClearAlpha();
    uniforms.filtering.value = only !== undefined;
    if (only) {
      uniforms.only.value = new DataTexture(new Uint8Array(only.buffer), width, height);
      uniforms.only.value.needsUpdate = true;
    }
    depth.setStrategy(strategy);
    depth.samples = 0;
    renderer.setRenderTarget(target);
    renderer.setClearAlpha(0);
    depth.render(this.scene, camera);
    renderer.readRenderTargetPixels(target, 0, 0, width, height, new Uint8Array(ids.buffer));
    renderer.setRenderTarget(null);
    renderer.setClearAlpha(alpha);
    depth.samples = samples;
    uniforms.only.value?.dispose();
    uniforms.only.value = null;
    return ids;
  }

  private materialFor(side: Side): ShaderMaterial {
    let material = this.materials.get(side);
    if (material) return material;
    const { uniforms } = this;
    const parameters = {
      name: 'triangle ids',
      glslVersion: GLSL3,
      blending: NoBlending,
      userData: { staysInBounds: true },
    };
    material = new ShaderMaterial({ ...parameters, vertexShader, fragmentShader, uniforms, side });
    material.onBeforeRender = function (_renderer, _scene, _camera, _geometry, object) {
      uniforms.firstId.value = object.userData.firstId;
      uniforms.triangles.value = object.userData.triangles;
      this.uniformsNeedUpdate = true;
    };
    this.materials.set(side, material);
    return material;
  }
}

function withoutIndex(geometry: BufferGeometry): BufferGeometry {
  const { position, index } = trianglesOf(geometry);
  const corners = new Float32Array(3 * (index.length - (index.length % 3)));
  for (let i = 0; i < corners.length; i++) corners[i] = position[3 * index[(i / 3) | 0] + (i % 3)];
  return new BufferGeometry().setAttribute('position', new BufferAttribute(corners, 3));
}
