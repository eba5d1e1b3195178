import type { Camera, Material, PerspectiveCamera, WebGLRenderer } from 'three';
import type { DrawCall } from '../three/DrawCall.js';
import { RendererHooks } from '../three/RendererHooks.js';

/** The materials of `postprocessing` keep copies of the camera's planes. */
type EffectMaterial = Material & { copyCameraSettings?(camera: Camera): void } & Record<string, unknown>;

/** These are stored as shares of the camera's range, so they are set again when that changes. */
const IN_METRES = [
  'FocusDistance',
  'FocusRange',
  'DistanceThreshold',
  'DistanceFalloff',
  'ProximityThreshold',
  'ProximityFalloff',
].map((name) => `world${name}`);

function updateCameraSettings(material: EffectMaterial, camera: Camera): void {
  const kept = IN_METRES.filter((key) => key in material).map((key) => [key, material[key]]);
  material.copyCameraSettings?.(camera);
  Object.assign(material, Object.fromEntries(kept));
}

/** Holds a camera's near plane further out while effects run: until one draws to the canvas, or the task ends. */
export class MovedNearPlane {
  private moved: { camera: PerspectiveCamera; near: number; from: number; terms: [number, number] } | null =
    null;
  /** The near plane that each material was last told of. */
  private readonly nearByMaterial = new Map<EffectMaterial, number>();
  private lastCamera?: Camera;
  private readonly hooks: RendererHooks;

  constructor(private readonly renderer: WebGLRenderer) {
    this.hooks = new RendererHooks(renderer, { onDraw: (call) => this.onDraw(call) });
  }

  /** Only the projection's depth terms change, so an offset or jittered one stays as it is. */
  move(camera: PerspectiveCamera, near: number): void {
    const e = camera.projectionMatrix.elements;
    this.moved = { camera, near, from: camera.near, terms: [e[10], e[14]] };
    this.lastCamera = camera;
    const share = near / camera.far;
    setPlane(camera, near, -(1 + share) / (1 - share), (-2 * near) / (1 - share));
    this.hooks.insert();
    queueMicrotask(() => {
      this.restore();
      this.hooks.remove();
    });
  }

  restore(): void {
    const { moved } = this;
    this.moved = null;
    if (moved && moved.camera.near === moved.near) setPlane(moved.camera, moved.from, ...moved.terms);
  }

  dispose(): void {
    this.restore();
    for (const material of this.nearByMaterial.keys())
      updateCameraSettings(material, this.lastCamera as Camera);
    this.nearByMaterial.clear();
  }

  private onDraw(call: DrawCall): void {
    const { moved } = this;
    const { camera, material } = call;
    const effect = material as EffectMaterial;
    if (moved && effect.copyCameraSettings && this.nearByMaterial.get(effect) !== moved.near) {
      updateCameraSettings(effect, moved.camera);
      this.nearByMaterial.set(effect, moved.near);
    }
    this.hooks.stockDraw(call, material);
    if (camera !== moved?.camera && this.renderer.getRenderTarget() === null) this.restore();
  }
}

function setPlane(camera: PerspectiveCamera, near: number, slope: number, offset: number): void {
  camera.near = near;
  camera.projectionMatrix.elements[10] = slope;
  camera.projectionMatrix.elements[14] = offset;
  camera.projectionMatrixInverse.copy(camera.projectionMatrix).invert();
}
