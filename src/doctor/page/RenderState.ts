import {
  Color,
  Vector4,
  type Camera,
  type Mesh,
  type Object3D,
  type ShaderMaterial,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { Snapshot } from './Snapshot.js';

const RENDERER_FIELDS = [
  'autoClear',
  'autoClearColor',
  'autoClearDepth',
  'autoClearStencil',
  'toneMapping',
  'toneMappingExposure',
  'clippingPlanes',
  'sortObjects',
];
const TRANSFORM_FIELDS = ['position', 'quaternion', 'scale', 'matrix', 'matrixWorld'];
const CAMERA_FIELDS = [
  ...TRANSFORM_FIELDS,
  'matrixWorldInverse',
  'projectionMatrix',
  'projectionMatrixInverse',
  ...'near far fov aspect zoom left right top bottom'.split(' '),
];
/** An effect is one object, whose uniforms change between its draws. A scene with more than these keeps its own. */
const MAX_IN_EFFECT = 4;

/** What a page may change between two calls of `render` or `clear` in one frame, as it was for one of them. */
export class RenderState {
  readonly target: WebGLRenderTarget | null;
  readonly viewport = new Vector4();
  readonly scissor = new Vector4();
  readonly hasScissor: boolean;
  /** In pixels of the target or the canvas. */
  readonly currentViewport = new Vector4();
  /** Tells apart two passes of one camera that show other layers, or the same from another place. */
  cameraKey = '';
  private readonly face: number;
  private readonly level: number;
  private readonly clearColour = new Color();
  private readonly clearAlpha: number;
  private readonly fields = new Snapshot();

  constructor(private readonly renderer: WebGLRenderer) {
    this.target = renderer.getRenderTarget();
    [this.face, this.level] = [renderer.getActiveCubeFace(), renderer.getActiveMipmapLevel()];
    renderer.getViewport(this.viewport);
    // For the canvas, three.js leaves this at zero unless the page has set a size.
    if (this.target) renderer.getCurrentViewport(this.currentViewport);
    else this.currentViewport.copy(this.viewport).multiplyScalar(renderer.getPixelRatio());
    renderer.getScissor(this.scissor);
    this.hasScissor = renderer.getScissorTest();
    renderer.getClearColor(this.clearColour);
    this.clearAlpha = renderer.getClearAlpha();
    this.fields
      .add(renderer, ...RENDERER_FIELDS)
      .add(renderer.shadowMap, 'enabled', 'autoUpdate')
      .add(this.target, 'viewport', 'scissor', 'scissorTest');
  }

  addScene(scene: Object3D, camera: Camera): this {
    const { fields } = this;
    const { view } = camera as { view?: object | null };
    fields
      .add(camera, ...CAMERA_FIELDS)
      .add(camera.layers, 'mask')
      .add(view, ...Object.keys(view ?? {}));
    fields.add(scene, ...TRANSFORM_FIELDS, 'background', 'overrideMaterial', 'fog');
    this.cameraKey = [camera.layers.mask, ...camera.matrixWorld.elements].join();
    const materials: unknown[] = [];
    scene.traverse((object) => {
      fields.add(object, 'visible', 'material');
      if ('material' in object) materials.push((object as Mesh).material);
    });
    if (materials.length <= MAX_IN_EFFECT)
      for (const material of materials as (ShaderMaterial | null)[])
        for (const uniform of Object.values(material?.uniforms ?? {})) fields.add(uniform, 'value');
    return this;
  }

  /** Runs a task with everything as it was, and then puts back what is now. */
  during<T>(task: () => T): T {
    const now = new RenderState(this.renderer);
    const fieldsNow = this.fields.restore();
    this.setRenderer();
    try {
      return task();
    } finally {
      fieldsNow.restore();
      now.setRenderer();
    }
  }

  private setRenderer(): void {
    const { renderer, target } = this;
    renderer.setViewport(this.viewport);
    renderer.setScissor(this.scissor);
    renderer.setScissorTest(this.hasScissor);
    // The page may have set a viewport after it chose the target.
    const own = target?.viewport.clone();
    if (this.level === 0) target?.viewport.copy(this.currentViewport);
    renderer.setRenderTarget(target, this.face, this.level);
    if (own) target?.viewport.copy(own);
    // After the target, since three.js converts the colour for it.
    renderer.setClearColor(this.clearColour, this.clearAlpha);
  }
}
