import { Raycaster, Vector2, Vector3, Vector4, WebGLRenderer, type Mesh, type Object3D } from 'three';
import { applyDrift } from '../camera/drift.js';
import { Flight } from '../camera/Flight.js';
import { orientationOf, type Pose } from '../camera/Pose.js';
import { VIEWS } from '../camera/views.js';
import type { Overlay } from '../compare/legends.js';
import { OverlayPass } from '../compare/OverlayPass.js';
import type { Pane, Rect } from '../compare/panes.js';
import { Floodlight } from '../compare/Floodlight.js';
import type { MeasureOptions, Referee } from '../truth/Referee.js';
import { checkPicture } from '../truth/checkPicture.js';
import type { Score } from '../truth/Score.js';
import { newCanvas } from '../compare/sheet.js';
import { DepthRenderer } from '../depth/DepthRenderer.js';
import { Probe, type FormatFinding } from '../depth/Probe.js';
import { parseSpec } from '../depth/spec.js';
import type { DepthFormat } from '../precision/formats.js';
import type { Range } from '../precision/curves.js';
import { distanceToSurface, toCartesian } from '../world/ellipsoid.js';
import { DEGREE } from '../common/maths.js';
import type { UserModel } from '../content/model/UserModel.js';
import type { Tileset } from '../content/tiles/Tileset.js';
import { cloudCoverAt } from '../world/planet/cloudCoverAt.js';
import { PartMesh } from '../world/streaming/LodNode.js';
import { Viewpoint } from '../world/Viewpoint.js';
import { World, type WorldOptions } from '../world/World.js';
import { placeContent, heightOver, isAlone } from './placeContent.js';
import { shaderFault } from './shaderFault.js';
import { rangeAt, type State } from '../state/state.js';

export interface DeviceReport {
  readonly renderer: string;
  readonly clipControl: boolean;
  /** The formats that this driver stores as others. It is there once they have been probed. */
  readonly storedAs?: Partial<Record<DepthFormat, DepthFormat>>;
}

/** What to draw in the panes. */
export interface Shot {
  readonly panes: readonly Pane[];
  readonly strategies: readonly string[];
  readonly overlay: Overlay;
  readonly scores?: readonly Score[] | null;
}

const NO_WEBGL2 =
  'planet-depth needs WebGL2, and this browser did not provide it. Turn on hardware acceleration in the ' +
  'browser’s settings, or use a current Chrome, Edge, Firefox or Safari.';
const MSAA_SAMPLES = 4;
/** Under this cover, what lies behind a cloud shows more than the cloud does. */
const THIN_CLOUD = 0.5;
/**
 * The least height of the view where it meets a surface, in metres. Float32 clipping tears holes in a
 * triangle that is a million times larger than the view, and nothing in the world has detail this fine.
 */
const MIN_VIEW_HEIGHT = 0.002;

/** One WebGL context with the world in it: what the page and the command line both draw with. */
export class Stage {
  readonly renderer: WebGLRenderer;
  readonly depth: DepthRenderer;
  readonly world: World;
  readonly view = new Viewpoint();
  readonly flight = new Flight((place) => this.world.groundHeight(place));
  readonly device: DeviceReport;
  /** The pose in use: the state's, lifted out of the ground if need be. */
  readonly pose: Pose = { latitude: 0, longitude: 0, altitude: 0, heading: 0, pitch: 0 };
  /** The world's content is one of these, or neither. */
  model: UserModel | null = null;
  tileset: Tileset | null = null;
  readonly overlays: OverlayPass;
  private readonly pixel = new Uint8Array(4);
  private readonly raycaster = new Raycaster();
  private loadingReferee?: Promise<Referee>;
  private readonly floodlight: Floodlight;
  private shadowSpec = '';
  private formats?: FormatFinding[];
  private readonly brokenPrograms = new WeakSet<WebGLProgram>();
  private waiting: (() => void)[] = [];

  constructor(
    readonly canvas: HTMLCanvasElement,
    options: WorldOptions,
  ) {
    // The magnifier and the save button read the canvas long after it was drawn.
    const context = canvas.getContext('webgl2', {
      antialias: false,
      depth: false,
      preserveDrawingBuffer: true,
      powerPreference: 'high-performance',
    });
    if (!context) throw new Error(NO_WEBGL2);
    this.renderer = new WebGLRenderer({ canvas, context });
    const clearToBlack = () => this.renderer.setClearColor(0x000000, 1);
    clearToBlack();
    canvas.addEventListener('webglcontextrestored', clearToBlack);
    this.renderer.debug.onShaderError = (gl, program, ...shaders) => {
      this.brokenPrograms.add(program);
      options.onFault(shaderFault(gl, program, ...shaders));
    };
    this.depth = new DepthRenderer(this.renderer, { onWarning: options.onFault });
    this.overlays = new OverlayPass(this.depth);
    const named = context.getParameter(context.RENDERER) as string;
    const debug = named === 'WebKit WebGL' ? context.getExtension('WEBGL_debug_renderer_info') : null;
    this.device = {
      renderer: debug ? context.getParameter(debug.UNMASKED_RENDERER_WEBGL) : named,
      ...this.depth.device,
    };
    this.world = new World({
      ...options,
      onChange: () => {
        options.onChange();
        for (const resume of this.waiting.splice(0)) resume();
      },
    });
    this.floodlight = new Floodlight(this.depth, this.world, this.view);
  }

  /** The longest side that this device can draw. */
  get maxSide(): number {
    return Math.min(this.renderer.capabilities.maxTextureSize, 8192);
  }

  /** The picture then lacks something, and no figure would hold for it. A program goes when its material does. */
  get hasBrokenShader(): boolean {
    const programs = this.renderer.info.programs ?? [];
    return programs.some(({ program }) => this.brokenPrograms.has(program as WebGLProgram));
  }

  /** The referee is loaded when first needed. It is refused if it misjudges a known scene on this device. */
  referee(): Promise<Referee> {
    return (this.loadingReferee ??= import('../truth/checkReferee.js').then(({ checkedReferee }) =>
      checkedReferee(this.depth),
    ));
  }

  setModel(model: UserModel | null): void {
    this.model = model;
    this.tileset = null;
    this.world.setContent(model);
  }

  setTileset(tileset: Tileset): void {
    this.model = null;
    this.tileset = tileset;
    this.world.setContent(tileset);
    tileset.onChange = () => this.world.selectAgain();
  }

  /** The copyright notices of the content as it was last shown, in one line. */
  get credits(): string {
    return this.world.content?.credits.join(' · ') ?? '';
  }

  /** The meshes whose pixels count. */
  get judgedMeshes(): readonly Mesh[] {
    const { world } = this;
    return world.drawsContentOverPlanet ? world.contentSurfaces : world.surfaces;
  }

  setSize(width: number, height: number): void {
    if (this.canvas.width !== width || this.canvas.height !== height)
      this.renderer.setSize(width, height, false);
  }

  /** The planes in use. */
  rangeOf(state: State): Range {
    return rangeAt(state, heightOver(this.world.content, state, this.flight.clearance(state.camera)));
  }

  /** Judges strategies on the scene as it was last given to the referee. Null if the signal stopped it. */
  async score(
    referee: Referee,
    strategies: readonly string[],
    options: MeasureOptions = {},
  ): Promise<Score[] | null> {
    const { floodlight } = this;
    if (this.hasBrokenShader)
      throw new Error('A shader does not compile, so part of the picture is missing.');
    const scores = await referee.measure(strategies, options);
    if (!scores || !floodlight.isOn || options.isBrief) return scores;
    const shadows = strategies.map((spec) => this.shadowSpec || spec);
    const shares = await referee.measureShadows(floodlight, shadows, options);
    return shares && scores.map((score, i) => ({ ...score, shadowWrong: shares[i] }));
  }

  /** Points the camera, and has the world choose its detail for a picture of this size. */
  aim(state: State, width: number, height: number, driftPhase = 0): void {
    const { view, world, pose } = this;
    placeContent(world, state);
    this.flight.keepInBounds(Object.assign(pose, state.camera));
    toCartesian(pose, view.eye);
    orientationOf(pose, view.camera.quaternion);
    view.camera.fov = state.fov;
    view.camera.near = state.near === 'auto' ? this.rangeOf(state).near : state.near;
    view.camera.far = state.far;
    if (driftPhase !== 0) {
      const { range } = VIEWS[state.view];
      const toModel = world.content?.centre.distanceTo(view.eye) ?? Infinity;
      applyDrift(view, Math.min(range, toModel, 10 * this.flight.clearance(pose)), driftPhase);
    }
    view.update(width, height);
    world.hidden = state.hide;
    world.spacecraft.visible = VIEWS[state.view].hasSpacecraft;
    this.shadowSpec = state.shadow;
    this.floodlight.switchTo(state.view === 'floodlight');
    world.update(view);
    if (world.showsPlanet) this.limitLens(width, height);
    this.depth.coplanar = state.coplanar;
    this.depth.samples = state.msaa ? MSAA_SAMPLES : 0;
  }

  /** Aims, and waits until all that the view needs has been built. */
  async settle(state: State, width: number, height: number, driftPhase = 0): Promise<void> {
    if (!isAlone(this.world.content, state)) await this.world.started;
    for (;;) {
      this.aim(state, width, height, driftPhase);
      if (this.world.isSettled) return;
      while (!this.world.isSettled) await new Promise<void>((resume) => this.waiting.push(resume));
    }
  }

  draw(shot: Shot): void {
    const { renderer } = this;
    renderer.setScissorTest(false);
    if (shot.panes.length > 1) renderer.clear();
    for (let i = 0; i < shot.panes.length; i++) this.drawPane(shot, i, shot.panes[i].shown);
  }

  /** Draws the part of one pane's picture that lies within `shown`. */
  drawPane({ panes, strategies, overlay, scores }: Shot, index: number, shown: Rect): void {
    const { renderer, depth, overlays } = this;
    if (overlay === 'precision') this.probeFormats();
    this.floodlight.useShadowMap(this.shadowSpec || strategies[index]);
    renderer.setScissorTest(panes.length > 1);
    renderer.setViewport(this.toGl(panes[index].picture));
    renderer.setScissor(this.toGl(shown));
    depth.setStrategy(strategies[index]);
    this.drawScene(() => overlay !== 'errors' && overlays.draw(overlay, index, undefined));
    overlays.draw(overlay, index, scores?.[index], this.contentOverPlanet !== null);
  }

  /** Throws unless the canvas, which must have no overlay, shows these panes under the strategies that were judged. */
  checkPicture(panes: readonly Pane[], judged: readonly string[]): void {
    panes.forEach(({ picture, shown }, i) => {
      this.floodlight.useShadowMap(this.shadowSpec || judged[i]);
      const claim = { strategy: judged[i], viewport: this.toGl(picture), scissor: this.toGl(shown) };
      checkPicture(this.depth, claim, () => this.drawScene());
    });
  }

  /** Milliseconds to draw, up to the moment at which the GPU has finished. */
  timeDraw(shot: Shot): number {
    this.finish();
    const start = performance.now();
    this.draw(shot);
    this.finish();
    return performance.now() - start;
  }

  /** A copy of the canvas. Reading the pixels is much quicker than drawImage on a software rasteriser. */
  snapshot(): CanvasRenderingContext2D {
    const gl = this.renderer.getContext();
    const { width, height } = this.canvas;
    const row = 4 * width;
    const [read, image] = [new Uint8Array(row * height), new ImageData(width, height)];
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, read);
    for (let y = 0; y < height; y++)
      image.data.set(read.subarray(y * row, (y + 1) * row), (height - 1 - y) * row);
    const copy = newCanvas(width, height);
    copy.putImageData(image, 0, 0);
    return copy;
  }

  finish(): void {
    const gl = this.renderer.getContext();
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, this.pixel);
  }

  /** Finds out which formats the driver really stores, for the depth steps that we show. It takes a moment, so it is left until one is shown. */
  probeFormats(): FormatFinding[] {
    if (this.formats) return this.formats;
    const probe = new Probe(this.renderer);
    this.formats = probe.formats();
    for (const { format, storedAs } of this.formats)
      if (storedAs && storedAs !== format) this.depth.storedAs[format] = storedAs;
    probe.dispose();
    return this.formats;
  }

  /** Such as `d24 is stored as d32f`, if the probe has found that of a spec's format; else empty. */
  swapUnder(spec: string): string {
    const { format } = parseSpec(spec);
    const stored = this.depth.storedAs[format];
    return stored ? `${format} is stored as ${stored}` : '';
  }

  /** How a spec runs here. Throws an InputError if it cannot. */
  pathOf(spec: string): string {
    this.depth.setStrategy(spec);
    return this.depth.path;
  }

  /** Metres to the solid surface under a point of the picture, given from −1 to 1; sets `direction` too. */
  pick(x: number, y: number, direction = new Vector3()): number {
    const { raycaster, view, world } = this;
    raycaster.setFromCamera(new Vector2(x, y), view.camera);
    direction.copy(raycaster.ray.direction);
    const hitAmong = (meshes: readonly Mesh[]): number | undefined => {
      const solids = meshes.filter((mesh) => mesh.name !== 'cloud' && mesh !== world.spacecraft);
      for (const { geometry } of solids) if (!geometry.boundingBox) geometry.computeBoundingBox();
      return raycaster.intersectObjects(solids, false)[0]?.distance;
    };
    return (
      (world.drawsContentOverPlanet ? hitAmong(this.judgedMeshes) : undefined) ??
      hitAmong(world.surfaces) ??
      distanceToSurface(view.eye, direction, 0)
    );
  }

  /** The cloud tiles that cover a point of the picture, from −1 to 1, but are too thin there to be seen. */
  clearCloudsAt(x: number, y: number): Mesh[] {
    const { raycaster, view } = this;
    raycaster.setFromCamera(new Vector2(x, y), view.camera);
    const clouds = this.judgedMeshes.filter(
      (mesh) => mesh instanceof PartMesh && mesh.materialName === 'cloud',
    );
    return raycaster
      .intersectObjects<PartMesh>(clouds, false)
      .filter((hit) => cloudCoverAt(hit) < THIN_CLOUD)
      .map(({ object }) => object);
  }

  /** A rectangle of the canvas, from the lower left. */
  private toGl({ x, y, width, height }: Rect): Vector4 {
    return new Vector4(x, this.canvas.height - y - height, width, height);
  }

  /** Content over the planet gets a depth buffer of its own, so that our invented ground neither buries it nor fights with it. */
  private drawScene(beforeContent?: () => void): void {
    const { renderer, depth, world, view } = this;
    const content = this.contentOverPlanet;
    if (content) content.visible = false;
    depth.render(world.scene, view.camera);
    if (!content) return;
    beforeContent?.();
    content.visible = true;
    renderer.autoClearColor = false;
    depth.render(content, view.camera);
    renderer.autoClearColor = true;
  }

  private get contentOverPlanet(): Object3D | null {
    const { drawsContentOverPlanet, content } = this.world;
    return drawsContentOverPlanet && content?.root.visible ? content.root : null;
  }

  private limitLens(width: number, height: number): void {
    const { view, world, pose } = this;
    const angle = view.camera.fov * DEGREE;
    // Nothing stands higher than 10 km, so from further up the frame cannot be that small.
    if (angle * Math.max(pose.altitude - 1e4, 1) >= MIN_VIEW_HEIGHT) return;
    const least = MIN_VIEW_HEIGHT / Math.max(this.pick(0, 0), 1);
    if (angle >= least) return;
    view.camera.fov = least / DEGREE;
    view.update(width, height);
    world.update(view);
  }
}
