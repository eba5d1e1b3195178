import {
  Matrix4,
  NoToneMapping,
  Vector2,
  Vector4,
  type Material,
  type Object3D,
  type WebGLRenderer,
} from 'three';
import { BUFFER } from '../../library/buffers/bufferBits.js';
import { lineKindOf } from '../../library/coplanar/lines.js';
import type { DerivedMaterials } from '../../library/three/DerivedMaterials.js';
import { updateViewMatrices, type DrawCall } from '../../library/three/DrawCall.js';
import { RendererHooks } from '../../library/three/RendererHooks.js';
import type { Item, RenderItems } from '../../library/three/RenderItems.js';
import { isRecentred } from '../../library/jitter/isRecentred.js';
import { programOf, turnOffBlending } from '../../library/three/stockState.js';
import { hasRoomForSamplers } from './hasRoomForSamplers.js';
import { IdTexture } from './IdTexture.js';
import { Snapshot } from './Snapshot.js';
import { isOrthographic, type Perturbation } from './perturbations.js';
import type { FrameRecorder } from './FrameRecorder.js';
import type { PagePass } from './RecordedFrame.js';
import { FACTS, FILTERS, LEAN_EDIT, SURFACE_EDIT } from './surfaceEdit.js';

/** What is left out, so as to reach the surfaces behind it. */
export interface Through {
  /** All that is blended. */
  readonly isOpaqueOnly?: boolean;
  /** The surface that a picture of ids names at each pixel. */
  readonly peeled?: Uint32Array;
}

/** What to draw. */
export interface Request extends Through {
  readonly fact: (typeof FACTS)[number];
  /** Leaves out, or keeps only, the surface that a picture of ids names at each pixel. */
  readonly without?: Uint32Array;
  readonly only?: Uint32Array;
  readonly perturbation?: Perturbation;
  /** Keeps what is blended with no depth test, as a picture of colour always does. */
  readonly hasOverlays?: boolean;
}

/** An orthographic z of this times the distance is never clipped, and keeps all of float32's digits. */
const ORTHOGRAPHIC_SCALE = 2 ** -60;
const UNIFORMS = [
  'pdFact',
  'pdFilter',
  'pdDrawAndBlend',
  'pdFilterIds',
  'pdPeeledIds',
  'pdViewport',
  'pdToView',
  // A program that the library has wrapped uses one of these.
  'pdShiftedEye',
  'pdClipScale',
  'pdNear',
] as const;
type Locations = Record<(typeof UNIFORMS)[number], WebGLUniformLocation | null>;

export const drawOf = (id: number) => id >>> 12;

/** Draws one pass of a page again and again, through its own shaders, for one fact about each pixel at a time. */
export class SurfacePass {
  readonly width: number;
  readonly height: number;
  /** By the number of their draws, from 1. */
  readonly objects: Object3D[] = [];
  readonly skipped = new Set<Object3D>();
  /** Those whose shaders have no room for our samplers. They are examined by their shapes alone. */
  readonly crowded = new Set<Object3D>();
  /** The numbers of the draws that are blended. */
  readonly blended = new Set<number>();
  /** Whether it is drawn through the library. */
  hasLibrary = false;

  private readonly renderer: WebGLRenderer;
  private readonly gl: WebGL2RenderingContext;
  private readonly hooks: RendererHooks;
  private readonly numbers = new Map<Object3D, number>();
  private readonly places = new Map<Object3D, Matrix4>();
  private readonly locations = new Map<WebGLProgram, Locations>();
  /** The programs that have this request's uniforms, and for which target. */
  private readonly prepared = new Map<Locations, object | null>();
  private readonly filter: IdTexture;
  private readonly peeled: IdTexture;
  private request!: Request;
  /** The draw that is under way, unless it is a mirror's or the like. */
  private call: DrawCall | null = null;
  private readonly forLines = new Matrix4();
  private toView = [0, 0, 0];

  constructor(
    private readonly recorder: FrameRecorder,
    readonly pass: PagePass,
    private readonly materials: DerivedMaterials,
  ) {
    this.renderer = recorder.renderer;
    const gl = (this.gl = this.renderer.getContext() as WebGL2RenderingContext);
    [this.width, this.height] = [gl.drawingBufferWidth, gl.drawingBufferHeight];
    // three.js deals out units from the first, and uploads on the last.
    const lastUnit = (gl.getParameter(gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS) as number) - 1;
    this.filter = new IdTexture(this.renderer, lastUnit - 1);
    this.peeled = new IdTexture(this.renderer, lastUnit - 2);
    this.hooks = new RendererHooks(this.renderer, {
      onDraw: (call) => this.onDraw(call),
      // The material that this reports may be the page's own, if the library has taken ours for one that it derived.
      onProgramBound: () => this.call && this.setUniforms(this.call),
      onClear: (buffers) => this.onClear(buffers),
    });
  }

  /** Runs a task that calls `draw`, with the pass's recorded state in place. */
  use<T>(task: () => T): T {
    const { renderer, recorder, pass } = this;
    const { shadowMap } = renderer;
    const { effects } = recorder;
    const size = renderer.getSize(new Vector2());
    const before = new Snapshot()
      .set(renderer, { autoClear: true, autoClearColor: true, autoClearDepth: true, autoClearStencil: true })
      .set(shadowMap, { autoUpdate: false, needsUpdate: false })
      .set(recorder, { onSorted: this.onSorted })
      // The library would otherwise multisample the ids.
      .set(renderer.capabilities, { maxSamples: 0 });
    this.hooks.insert();
    if (pass.state.target) renderer.setViewport(0, 0, size.x, size.y);
    if (effects.length > 0) renderer.setEffects([]);
    try {
      return task();
    } finally {
      this.hooks.remove();
      before.restore();
      if (effects.length > 0) renderer.setEffects(effects as Parameters<WebGLRenderer['setEffects']>[0]);
      this.filter.dispose();
      this.peeled.dispose();
    }
  }

  /** Four bytes for each pixel, rows from the bottom. */
  draw(request: Request): Uint32Array {
    const { renderer, gl, pass, width, height } = this;
    const { scene, camera } = pass;
    const values = new Uint32Array(width * height);
    this.request = request;
    this.prepared.clear();
    this.filter.set(request.without ?? request.only ?? null);
    this.peeled.set(request.peeled ?? null);
    const before = new Snapshot().add(camera, 'projectionMatrix', 'matrixWorldInverse');
    // A renderer with an output buffer of its own maps tones outside the materials.
    if (request.fact !== 'colour')
      before
        .set(renderer, { toneMapping: NoToneMapping })
        .set(scene as Object3D & { background?: unknown }, { background: null });
    try {
      // Nothing of an earlier request may be left outside the pass's scissor.
      renderer.setScissorTest(false);
      renderer.clear();
      renderer.setScissorTest(pass.state.hasScissor && !pass.state.target);
      pass.renderCaller.render(scene, camera);
    } finally {
      before.restore();
    }
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(values.buffer));
    return values;
  }

  private onClear(buffers: number): void {
    const { renderer, gl, request } = this;
    this.hooks.stockClear(buffers);
    // Where nothing is drawn every fact is 0.
    if (request.fact !== 'colour' && buffers & BUFFER.colour && !renderer.getRenderTarget())
      gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, 0]);
  }

  /** Changes are made once three.js has culled and sorted, so that every request draws the same things. */
  private readonly onSorted = (items: RenderItems): void => {
    const { request, pass, renderer } = this;
    const isTested = (item: Item) => items.materialOf(item).depthTest;
    if (request.fact !== 'colour' && !request.hasOverlays)
      for (const list of items.blended) {
        const kept = request.isOpaqueOnly ? [] : list.filter(isTested);
        list.length = 0;
        for (const item of kept) list.push(item);
      }
    for (const item of items.lists.flat()) {
      if (isTested(item) && !this.numbers.has(item.object))
        this.numbers.set(item.object, this.objects.push(item.object));
      items.setMaterial(item, this.materialFor(item.object, items.materialOf(item)));
    }
    for (const { object } of items.blended.flat().filter(isTested))
      this.blended.add(this.numbers.get(object) as number);

    request.perturbation?.apply({
      camera: pass.camera,
      sorted: renderer.sortObjects ? items : null,
      height: this.height,
      forLines: this.forLines.identity(),
    });
    const e = pass.camera.projectionMatrix.elements;
    const isParallel = isOrthographic(pass.camera);
    const wScale = isParallel ? 1 : Math.hypot(e[3], e[7], e[11]);
    this.toView = [
      wScale / Math.hypot(e[0], e[4], e[8]),
      wScale / Math.hypot(e[1], e[5], e[9]),
      isParallel ? 1 / ORTHOGRAPHIC_SCALE : 0,
    ];
    if (isParallel && (request.fact === 'distance' || request.fact === 'facing' || request.fact === 'normal'))
      [e[2], e[6], e[10], e[14]] = [0, 0, -ORTHOGRAPHIC_SCALE, 0];
  };

  private materialFor(object: Object3D, material: Material): Material {
    const { request, materials } = this;
    if (hasRoomForSamplers(this.renderer, material)) return materials.withEdit(material, SURFACE_EDIT);
    this.crowded.add(object);
    return request.fact === 'colour' && !request.without ? material : materials.withEdit(material, LEAN_EDIT);
  }

  private onDraw(call: DrawCall): void {
    this.call = this.recorder.isAtTopLevel ? call : null;
    if (this.call) this.place(call);
    this.hooks.stockDraw(call, call.material);
  }

  /** Holds an object where it was first drawn, since its callback may move it on every render. */
  private place(call: DrawCall): void {
    const { object, material } = call;
    const place = this.places.get(object) ?? object.matrixWorld.clone();
    this.places.set(object, place);
    if (!place.equals(object.matrixWorld)) {
      object.matrixWorld.copy(place);
      updateViewMatrices(call);
    }
    const kind = lineKindOf(object, material);
    if (kind === 'line' || kind === 'fat') object.modelViewMatrix.premultiply(this.forLines);
  }

  private setUniforms({ object, material }: DrawCall): void {
    const { gl, request } = this;
    const program = gl.getParameter(gl.CURRENT_PROGRAM) as WebGLProgram | null;
    const at = program && this.locationsIn(program);
    // A program that does not link is never bound, and three.js goes on with the one before.
    // A recentred object has a program of its own, which is not known here.
    const expected = isRecentred(object) ? null : programOf(this.renderer, material);
    if (!at?.pdFact && request.fact === 'colour' && this.crowded.has(object)) return;
    if (!at?.pdFact || (expected && expected !== program)) return void this.skipped.add(object);
    this.hasLibrary ||= Boolean(at.pdShiftedEye ?? at.pdClipScale ?? at.pdNear);
    this.filter.bind();
    this.peeled.bind();
    gl.uniform2i(
      at.pdDrawAndBlend,
      material.depthTest ? (this.numbers.get(object) ?? 0) : 0,
      material.transparent ? 1 : 0,
    );
    if (request.fact !== 'colour') turnOffBlending(this.renderer);
    // A change to a fragment shader's uniforms costs llvmpipe ten times a draw. The transmission pass has a viewport of its own.
    const target = this.renderer.getRenderTarget();
    if (this.prepared.has(at) && this.prepared.get(at) === target) return;
    this.prepared.set(at, target);
    gl.uniform1i(at.pdFact, FACTS.indexOf(request.fact));
    gl.uniform1i(at.pdFilter, FILTERS.indexOf(request.without ? 'without' : request.only ? 'only' : 'all'));
    gl.uniform1i(at.pdFilterIds, this.filter.unit);
    gl.uniform1i(at.pdPeeledIds, this.peeled.unit);
    gl.uniform4fv(at.pdViewport, this.renderer.getCurrentViewport(new Vector4()).toArray());
    gl.uniform3fv(at.pdToView, this.toView);
  }

  private locationsIn(program: WebGLProgram): Locations {
    const known = this.locations.get(program);
    if (known) return known;
    const locations = Object.fromEntries(
      UNIFORMS.map((name) => [name, this.gl.getUniformLocation(program, name)]),
    ) as Locations;
    this.locations.set(program, locations);
    return locations;
  }
}
