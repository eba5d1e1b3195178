import {
  DepthTexture,
  Matrix4,
  MeshBasicMaterial,
  RedFormat,
  Scene,
  UnsignedIntType,
  Vector3,
  WebGLRenderTarget,
  type Mesh,
  type PerspectiveCamera,
} from 'three';
import glsl from '../../../shaders/app/compare/floodlight.glsl?raw';
import { parseSpec, viewDistanceGLSL, type DepthRenderer } from '../../library/lean.js';
import type { ShadowLight } from '../truth/ShadowLight.js';
import { CITY_FRAME, FLOODLIGHT } from '../world/city/CityLayout.js';
import type { Lamp } from '../world/materials.js';
import { DEGREE } from '../../common/maths.js';
import { isCloud } from '../world/streaming/LodNode.js';
import { Viewpoint } from '../world/Viewpoint.js';
import type { World } from '../world/World.js';
import { MAX_PANES } from './panes.js';

/* The same under every strategy. */
const MAP_SIZE = { width: 2048, height: 1024 };
const LENS = { fov: 20, near: 0.1, far: 2e8 };
const ELEVATION = 6 * DEGREE;
/** Casters outside the picture are built as for a small picture: only their outlines show. */
const UNSEEN_PIXEL_ANGLE = 1 / 300;
/** A depth that 24 bits and float32 both hold, as in floodlight.glsl. */
const CALIBRATION_DEPTH = 1 - 2 ** -10;

interface ShadowMap {
  readonly target: WebGLRenderTarget;
  /** What it was drawn from, and the values that decode it. */
  casters: string;
  values: Record<string, unknown>;
}

/** The lamp of the view `floodlight`, with a real shadow map for each strategy that is asked of it. */
export class Floodlight implements Lamp, ShadowLight {
  readonly mapSize = MAP_SIZE;
  readonly bias = 2e-5;
  readonly slopeBias = 1 / 16;
  readonly glsl = viewDistanceGLSL + glsl;
  readonly uniforms: Lamp['uniforms'];
  private isOn = false;
  private readonly lampView = new Viewpoint();
  private readonly scene = new Scene();
  private readonly calibration = new WebGLRenderTarget(1, 1, {
    depthTexture: new DepthTexture(1, 1, UnsignedIntType),
  });
  /** The one used longest ago comes first. */
  private readonly maps = new Map<string, ShadowMap>();

  constructor(
    private readonly depth: DepthRenderer,
    private readonly world: World,
    private readonly viewer: Viewpoint,
  ) {
    const { lampView } = this;
    lampView.eye.set(...FLOODLIGHT).applyMatrix4(CITY_FRAME);
    Object.assign(lampView.camera, LENS).quaternion.setFromRotationMatrix(CITY_FRAME);
    lampView.camera.rotateX(Math.PI / 2 + ELEVATION);
    lampView.update(MAP_SIZE.width, MAP_SIZE.height);
    lampView.pixelAngle = UNSEEN_PIXEL_ANGLE;
    const focalLength = MAP_SIZE.height / (2 * Math.tan((LENS.fov * DEGREE) / 2));
    this.uniforms = {
      ...Object.fromEntries(Object.keys(depth.uniforms).map((name) => [name, { value: null }])),
      lampMap: { value: null },
      lampCalibration: { value: this.calibration.depthTexture },
      lampIs24Bit: { value: false },
      lampLens: { value: new Vector3(focalLength, this.bias, this.slopeBias) },
      toLamp: { value: new Matrix4() },
    };
    this.scene.overrideMaterial = new MeshBasicMaterial({ colorWrite: false });
    depth.renderer.domElement.addEventListener('webglcontextrestored', () => this.dropMaps());
  }

  /** Placed relative to the viewer, as the world is. */
  get camera(): PerspectiveCamera {
    return this.lampView.camera;
  }

  switchTo(isOn: boolean): void {
    if (isOn === this.isOn) return;
    this.isOn = isOn;
    this.viewer.shadowView = isOn ? this.lampView : null;
    this.world.setLamp(isOn ? this : null);
    this.dropMaps();
  }

  casters(): Mesh[] {
    return this.world.surfaces.filter(
      (mesh) => !isCloud(mesh) && mesh.material !== this.world.materials.plants,
    );
  }

  /** Has the world's shaders read a map of this spec, which is drawn again only if the casters have changed. */
  useShadowMap(spec: string): void {
    if (!this.isOn) return;
    const { camera, maps, uniforms } = this;
    camera.position.subVectors(this.lampView.eye, this.viewer.eye);
    camera.updateMatrixWorld();
    uniforms.toLamp.value.copy(camera.matrixWorldInverse);
    const map = maps.get(spec) ?? {
      target: new WebGLRenderTarget(MAP_SIZE.width, MAP_SIZE.height, {
        format: RedFormat,
        depthBuffer: false,
      }),
      casters: '',
      values: {},
    };
    maps.delete(spec);
    maps.set(spec, map);
    if (maps.size > MAX_PANES) this.dropMaps(1);
    const casters = this.casters();
    const key = casters.map(({ id }) => id).join();
    if (key !== map.casters) map.values = this.drawMap(map.target, spec, casters);
    map.casters = key;
    for (const [name, value] of Object.entries(map.values)) uniforms[name].value = value;
  }

  private drawMap(target: WebGLRenderTarget, spec: string, casters: Mesh[]): Record<string, unknown> {
    const { depth, scene } = this;
    const { renderer, samples, strategy } = depth;
    // They stay the world's children: nothing here updates their matrices.
    scene.children = casters;
    scene.matrixWorldAutoUpdate = false;
    depth.setStrategy(spec);
    depth.samples = 0;
    renderer.setRenderTarget(this.calibration);
    renderer.state.buffers.depth.setMask(true);
    const gl = renderer.getContext() as WebGL2RenderingContext;
    gl.clearBufferfv(gl.DEPTH, 0, [CALIBRATION_DEPTH]);
    renderer.setRenderTarget(target);
    depth.render(scene, this.camera);
    renderer.setRenderTarget(null);
    depth.samples = samples;
    depth.setStrategy(strategy);
    const decoder = Object.entries(depth.uniforms).map(([name, { value }]) => [name, structuredClone(value)]);
    return {
      ...Object.fromEntries(decoder),
      lampMap: depth.depthTexture,
      lampIs24Bit: parseSpec(spec).format === 'd24',
    };
  }

  private dropMaps(count = Infinity): void {
    for (const [spec, { target }] of [...this.maps].slice(0, count)) {
      target.dispose();
      this.maps.delete(spec);
    }
  }
}
