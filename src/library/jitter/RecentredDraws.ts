import { Matrix4, Vector3, type Material, type Object3D, type WebGLRenderer } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { observeRenderers } from '../three/callbacks.js';
import { DerivedMaterials, isNodeMaterial, type DerivedMaterial } from '../three/DerivedMaterials.js';
import type { DrawCall } from '../three/DrawCall.js';
import { RendererHooks } from '../three/RendererHooks.js';
import { isRecentred, RECENTRED } from './isRecentred.js';
import { LOW_PART, RELATIVE_TO_EYE, RELATIVE_TO_EYE_FROM_FLOAT64 } from './relativeToEye.js';

const inverse = new Matrix4();
const eye = new Vector3();

/**
 * Draws one renderer's recentred objects relative to the eye, shadow maps included. Its hook lies beneath all others,
 * so it needs no DepthRenderer, and a DepthRenderer needs to know nothing of it.
 */
class RecentredDraws {
  private readonly gl: WebGL2RenderingContext;
  private readonly hooks: RendererHooks;
  private readonly materials: DerivedMaterials;
  private readonly locations = new WeakMap<WebGLProgram, (WebGLUniformLocation | null)[]>();
  /** What `onDraw` leaves for `onProgramBound`. */
  private drawing: { object: Object3D; derived: DerivedMaterial } | null = null;

  constructor(renderer: WebGLRenderer) {
    this.gl = renderer.getContext() as WebGL2RenderingContext;
    this.materials = new DerivedMaterials(renderer);
    this.hooks = new RendererHooks(renderer, {
      onDraw: (call) => this.onDraw(call),
      onProgramBound: () => this.onProgramBound(),
    });
    this.hooks.insertForGood({ isBeneathOthers: true });
  }

  private onDraw(call: DrawCall): void {
    const { object, geometry, material } = call;
    if (!isRecentred(object) || !isEditable(material)) return this.hooks.stockDraw(call, material);
    const edit = LOW_PART in geometry.attributes ? RELATIVE_TO_EYE_FROM_FLOAT64 : RELATIVE_TO_EYE;
    const derived = this.materials.edited(material, edit);
    this.drawing = { object, derived };
    try {
      this.hooks.stockDraw(call, derived.material);
    } finally {
      this.drawing = null;
    }
  }

  private onProgramBound(): void {
    if (!this.drawing) return;
    const { gl } = this;
    const { object, derived } = this.drawing;
    const { program } = derived;
    derived.recordLights();
    const [inObject, inView] = getOrAdd(this.locations, program, () =>
      ['pdEyeInObject', 'pdEyeInView'].map((name) => gl.getUniformLocation(program, name)),
    );
    // A matrix that flattens has an inverse of zeros, which gives the object's own origin, as stock has it.
    eye.setFromMatrixPosition(inverse.copy(object.modelViewMatrix).invert());
    eye.set(Math.fround(eye.x), Math.fround(eye.y), Math.fround(eye.z));
    gl.uniform3f(inObject, eye.x, eye.y, eye.z);
    eye.applyMatrix4(object.modelViewMatrix);
    gl.uniform3f(inView, eye.x, eye.y, eye.z);
  }
}

/** A node material's shader is generated, with other names for its matrices. */
export const isEditable = (material: Material) => !isNodeMaterial(material);

const byRenderer = new WeakMap<WebGLRenderer, RecentredDraws>();
const serve = (renderer: WebGLRenderer) =>
  void getOrAdd(byRenderer, renderer, () => new RecentredDraws(renderer));

/** From now on the object is drawn relative to the eye, and so is any clone that shares its geometry. */
export function markRecentred(object: Object3D & { geometry: object }): void {
  for (const owner of [object, object.geometry])
    Object.defineProperty(owner, RECENTRED, { value: true, writable: true, configurable: true });
  observeRenderers(object, serve);
}
