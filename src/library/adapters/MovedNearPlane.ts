import type { Camera, Material, PerspectiveCamera, WebGLRenderer } from 'three';
import type { DrawCall } from '../three/DrawCall.js';
import { RendererHooks } from '../three/RendererHooks.js';
import { startsAtNear } from './startsAtNear.js';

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
  /** What the passes that are running have shown so far, and what those of the frame before showed. */
  private watched: { camera: Camera; needsTrueNear: boolean } | null = null;
  private lastWatched: MovedNearPlane['watched'] = null;

  constructor(private readonly renderer: WebGLRenderer) {
    this.hooks = new RendererHooks(renderer, { onDraw: (call) => this.onDraw(call) });
  }

  /** Whether the later passes have been seen to draw, with none of them needing the true near plane. */
  get isHarmless(): boolean {
    return this.lastWatched?.needsTrueNear === false;
  }

  /** Follows the passes that come next. */
  watch(camera: Camera): void {
    this.watched = { camera, needsTrueNear: false };
    this.lastCamera = camera;
    this.hooks.insert();
    queueMicrotask(() => {
      this.restore();
      this.hooks.remove();
    });
  }

  /** Only the projection's depth terms change, so an offset or jittered one stays as it is. */
  move(camera: PerspectiveCamera, near: number): void {
    const e = camera.projectionMatrix.elements;
    this.moved = { camera, near, from: camera.near, terms: [e[10], e[14]] };
    const share = near / camera.far;
    setPlane(camera, near, -(1 + share) / (1 - share), (-2 * near) / (1 - share));
  }

  restore(): void {
    const { moved } = this;
    this.moved = null;
    this.lastWatched = this.watched ?? this.lastWatched;
    this.watched = null;
    if (moved && moved.camera.near === moved.near) setPlane(moved.camera, moved.from, ...moved.terms);
  }

  dispose(): void {
    this.restore();
    for (const material of this.nearByMaterial.keys())
      updateCameraSettings(material, this.lastCamera as Camera);
    this.nearByMaterial.clear();
  }

  private onDraw(call: DrawCall): void {
    const { watched, nearByMaterial } = this;
    if (!watched) return this.hooks.stockDraw(call, call.material);
    const camera = watched.camera as PerspectiveCamera;
    const effect = call.material as EffectMaterial;
    const isScenePass = call.camera === camera;
    // A second RenderPass may draw a cockpit or rain. One with an override material only draws the same scene again.
    watched.needsTrueNear ||= isScenePass ? !call.scene?.overrideMaterial : startsAtNear(effect);
    const isToldOtherwise = this.moved || nearByMaterial.has(effect);
    if (effect.copyCameraSettings && isToldOtherwise && nearByMaterial.get(effect) !== camera.near) {
      updateCameraSettings(effect, camera);
      nearByMaterial.set(effect, camera.near);
    }
    this.hooks.stockDraw(call, effect);
    if (!isScenePass && this.renderer.getRenderTarget() === null) this.restore();
  }
}

function setPlane(camera: PerspectiveCamera, near: number, slope: number, offset: number): void {
  camera.near = near;
  camera.projectionMatrix.elements[10] = slope;
  camera.projectionMatrix.elements[14] = offset;
  camera.projectionMatrixInverse.copy(camera.projectionMatrix).invert();
}
