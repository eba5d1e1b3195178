import type { Camera, Color, Light, Object3D, PerspectiveCamera, Scene, WebGLRenderTarget } from 'three';
import { checkRange } from '../precision/curves.js';
import { BUFFER } from '../buffers/bufferBits.js';
import { Destination } from '../buffers/Destination.js';
import { ALL_STENCIL_BITS, stencilBitsOf } from '../buffers/stencil.js';
import type { StrategyFramebuffer } from '../buffers/StrategyFramebuffer.js';
import { Encoding } from '../Encoding.js';
import type { FramePlan } from '../Strategy.js';
import type { DrawCall } from '../three/DrawCall.js';
import { LOG_SHADOW_CASTER, LOG_SHADOW_RECEIVER } from '../three/logShadows.js';
import type { RenderItems } from '../three/RenderItems.js';
import {
  hasImplicitMsaa,
  isStencilLocked,
  mayBeTransmissionTarget,
  unmaskDepth,
} from '../three/renderTargets.js';
import type { ShaderEdit } from '../three/shaderSource.js';
import { decoderIdOf } from '../viewDistance.js';
import { WARNINGS } from '../warnings.js';
import { needsPerPixel, needsStrategy, obstacleTo, techniqueFor } from './eligibility.js';
import type { CoplanarRule } from './CoplanarRule.js';
import { farPlaneFor } from './farPlaneFor.js';
import { FrameDraws } from './FrameDraws.js';
import type { FrameSettings } from './FrameSettings.js';
import { ObjectExtents } from './ObjectExtents.js';
import { removeFarPlane } from './removeFarPlane.js';
import type { RendererResources } from './RendererResources.js';
import { screenPassOver } from './screenPass.js';

/*
 * three.js runs its own `render`. RendererHooks reports each step to a Frame, which puts a framebuffer of ours in
 * the place of the destination's.
 *
 * three.js                     Frame (phase)                           strategy            GPU
 * ────────                     ─────────────                           ────────            ───
 * render(scene, camera) ─────▶ open (culling)
 *   cull and sort
 *   draw shadow maps
 *   ─────────────────────────▶ plan (planned)
 *                                read the Projection
 *                                measure ObjectExtents ──────────────▶ begin: fill in
 *                                                                      the Encoding
 *   first clear or draw ─────▶ redirect (redirected) ────────────────────────────────────▶ bind the StrategyFramebuffer;
 *                                                                                          load what is not cleared
 *   for each object ─────────▶ FrameDraws.draw
 *                                ScheduleExecutor, if there is one
 *                                FrameDraws.describe ────────────────▶ describe: add
 *                                                                      Draw records
 *                                DrawExecutor.submit, for each record:
 *     bind the program ◀────────   of a DerivedMaterial
 *     ───────────────────────▶     onProgramBound ───────────────────────────────────────▶ setDrawState, setDrawUniforms
 *     draw ──────────────────────────────────────────────────────────────────────────────▶ vertexMain.glsl and
 *                                                                                          fragmentMain.glsl wrap main
 *   after the last object ───▶ store (planned) ──────────────────────────────────────────▶ colour, stock depth and
 *   resolve the target                                                                     stencil to the destination
 * return ────────────────────▶ close (closed)
 *
 * A Draw is a plain record of one GL draw. Under `multi-frustum`, a road that crosses three frusta becomes three.
 * Only the executor touches three.js and GL, so the order of draws is tested without a browser.
 */

export interface FrameRequest extends FrameSettings {
  /** Undefined unless the frame `ordersCoplanar`. */
  readonly coplanarRule: CoplanarRule | undefined;
}

/** A framebuffer of ours that is bound whenever three.js binds `replaced`. */
interface Redirect {
  readonly framebuffer: StrategyFramebuffer;
  readonly replaced: WebGLFramebuffer | null;
}

/**
 *     closed ─open→ culling ─plan→ planned ─first draw or clear→ redirected
 *                      │              ↑                              │
 *                      └plan→ stock   └────────────store─────────────┘
 *
 * `close` stores what is left, and ends any phase.
 */
type Phase =
  | { readonly name: 'closed' }
  /** three.js walks the scene, and draws its shadow maps. */
  | { readonly name: 'culling' }
  /** No strategy applies, so three.js draws by itself. */
  | { readonly name: 'stock' }
  /** The encoding is settled, and the destination holds all that has been drawn so far. */
  | { readonly name: 'planned' }
  /** Draws for the destination go into a framebuffer of ours. */
  | ({ readonly name: 'redirected' } & Redirect);

/** One call of three.js's `render`. The methods are in the order in which FrameStack calls them. */
export class Frame {
  readonly destination = new Destination();
  settings!: FrameRequest;

  private phase: Phase = { name: 'closed' };
  private readonly encoding = new Encoding();
  private readonly extents: ObjectExtents;
  private scene!: Object3D;
  private camera!: Camera;
  private items!: RenderItems;
  /** Null until the frame is planned, and if its objects keep their stock shaders. */
  private draws: FrameDraws | null = null;
  /** Whether it only adds to the picture of an earlier frame: see screenPass.ts. */
  private isScreenPass = false;
  private restoreFarPlane: (() => void) | null = null;
  /** How shaders must be edited just now for logarithmic shadow maps, if those are in use. */
  private shadowEdit: ShaderEdit | null = null;
  /** The stencil bits that the frame may set. Null if it makes no use of the stencil. */
  private stencilBits: number | null = null;
  /** For the target into which three.js draws what transmissive materials will show. */
  private transmission: (Redirect & { readonly target: WebGLRenderTarget }) | null = null;

  constructor(private readonly resources: RendererResources) {
    this.extents = new ObjectExtents(resources.bounds);
  }

  open(scene: Object3D, camera: Camera, settings: FrameRequest): void {
    const { projection } = this.encoding;
    this.scene = scene;
    this.camera = camera;
    this.settings = settings;
    this.shadowEdit = null;
    this.draws = null;
    // three.js has its own message for a missing camera.
    this.phase = { name: camera?.isCamera ? 'culling' : 'stock' };
    if (!camera?.isCamera) return;
    this.resources.readProjection(camera, projection);
    // Bad planes are the likeliest cause, and this names them.
    if (
      projection.kind === 'backward' &&
      settings.isExplicit &&
      (camera as PerspectiveCamera).isPerspectiveCamera
    )
      checkRange(camera as PerspectiveCamera);
    if (settings.technique.infinite) this.restoreFarPlane = removeFarPlane(camera, projection);
  }

  beginShadows(lights: Light[]): void {
    if (this.resources.shadowMaps.prepare(lights, this.settings)) this.shadowEdit = LOG_SHADOW_CASTER;
  }

  endShadows(): void {
    if (this.shadowEdit) this.shadowEdit = LOG_SHADOW_RECEIVER;
  }

  /** Decides whether a strategy applies, and if so has it choose the frame's encoding. */
  plan(items: RenderItems): void {
    if (this.phase.name !== 'culling') return;
    const { encoding, extents, destination, settings, camera, shadowEdit } = this;
    const { projection } = encoding;
    const { renderer, canvasAttributes, state } = this.resources;
    this.endCulling();
    // Read again, since the scene's onBeforeRender may have changed it.
    this.resources.readProjection(camera, projection);
    // The samples are for the picture, not for every target that an effect or a mirror draws into.
    const isPicture = settings.isExplicit || renderer.getRenderTarget() === null;
    destination.read(renderer, state, canvasAttributes, isPicture ? settings.samples : undefined);
    this.items = items;

    this.phase = { name: 'stock' };
    // Under an empty depth range, as maps give their flat layers, every fragment has the same depth.
    if (destination.isEmpty || projection.windowSpan === 0) return;
    const beneath = this.pictureBeneath();
    const screenPass = screenPassOver(beneath, destination, projection, items);
    const technique = screenPass ?? techniqueFor(settings, projection);
    this.isScreenPass = screenPass !== null;
    if (!settings.isExplicit && !screenPass && !needsStrategy(destination, projection, technique, items))
      return;
    const obstacle = obstacleTo(settings, renderer, camera, projection, destination);
    if (obstacle) return settings.warn(obstacle);

    const patchesShaders = technique.perPixel !== null;
    const isReversed = patchesShaders ? technique.reversed === true : projection.isReversed;
    encoding.reset(settings.spec.format, technique.perPixel, isReversed, decoderIdOf(settings.spec.strategy));
    const previous = beneath?.encoding.canBeContinuedBy(encoding) ? beneath.encoding : null;
    // Another range would cost the samples beneath, and stock three.js cannot sort what lies beyond `far` either.
    if (previous && destination.samples > 0) encoding.setFar(Math.min(previous.far, projection.stockFar));
    else if (patchesShaders) encoding.setFar(farPlaneFor(projection, items, camera));
    const coplanar =
      patchesShaders && !screenPass
        ? settings.coplanarRule?.(this.resources, this.scene, items, camera, settings.warn)
        : undefined;
    extents.reset(items, camera, projection);
    const plan: FramePlan = {
      encoding,
      previous,
      isMultisampled: destination.samples > 0,
      extents,
      allPerPixel: needsPerPixel(technique, projection, coplanar?.hasContacts === true),
    };
    technique.begin?.(plan);
    const { allPerPixel, isMultisampled } = plan;
    const context = { settings, technique, encoding, extents, shadowEdit, allPerPixel, isMultisampled };
    if (patchesShaders) this.draws = new FrameDraws(this.resources, context, coplanar?.overrideFor);

    this.stencilBits = null;
    if (destination.hasStencil)
      this.stencilBits = isStencilLocked(renderer, state) ? ALL_STENCIL_BITS : stencilBitsOf(items);
    if (destination.hasStencil && encoding.format === 'd16') settings.warn(WARNINGS.d16WithStencil);
    this.phase = { name: 'planned' };
  }

  /** Whether this frame's strategy applies to what is drawn into a target. */
  drawsInto(target: WebGLRenderTarget | null): boolean {
    return this.isUnderStrategy && target === this.destination.target;
  }

  clear(asked: number): void {
    const { renderer, hooks, state } = this.resources;
    state.restore();
    if (asked & BUFFER.depth) unmaskDepth(renderer);
    // A buffer that is masked, as under a MaskPass, is not cleared.
    const masked =
      (state.colourMask.host.every(Boolean) ? 0 : BUFFER.colour) |
      (state.depthMask.host[0] ? 0 : BUFFER.depth);
    const { framebuffer, replaced } = this.redirect(asked & ~masked);
    if (asked & ~BUFFER.depth) hooks.stockClear(asked & ~BUFFER.depth);
    if (asked & ~masked & BUFFER.depth) {
      framebuffer.clearDepth(state.depthClearValue.host[0]);
      this.draws?.coplanar?.onDepthCleared();
    }
    if (asked & BUFFER.stencil && this.destination.hasStencil) {
      // A frame that makes no use of the stencil stores none, so the destination's is cleared as well.
      state.bindFramebuffer(replaced);
      hooks.stockClear(BUFFER.stencil);
      state.restore();
    }
  }

  draw(call: DrawCall): void {
    const framebuffer = this.framebufferToDrawInto(call.camera);
    const isDrawn = framebuffer !== null && this.draws?.draw(call, framebuffer);
    if (!isDrawn) return this.drawWithStockDepth(call);
    if (!this.resources.isOverLimit(call.material)) return;
    // A stock shader needs stock depth to be tested against, which the destination has once the frame is stored.
    this.store();
    this.drawWithStockDepth(call);
  }

  onProgramBound(): void {
    if (this.draws) this.draws.executor.onProgramBound();
    else this.resources.state.restore();
  }

  /** The framebuffer that this frame has put in the place of one of three.js's, if any. */
  replacementFor(framebuffer: WebGLFramebuffer | null): WebGLFramebuffer | undefined {
    const { phase, transmission } = this;
    if (phase.name === 'redirected' && phase.replaced === framebuffer) return phase.framebuffer.handle;
    return transmission?.replaced === framebuffer ? transmission.framebuffer.handle : undefined;
  }

  prepareCopy(): void {
    const { phase } = this;
    const bound = this.resources.state.drawFramebuffer.host[0];
    if (phase.name === 'redirected' && phase.framebuffer.handle === bound) phase.framebuffer.bindForReading();
  }

  /** Leaves the destination as stock three.js would have it by now. A later draw redirects again. */
  store(): void {
    if (this.phase.name !== 'redirected') return;
    const { destination, encoding, settings } = this;
    const { state, hooks, framebuffers } = this.resources;
    const { framebuffer, replaced } = this.phase;
    this.phase = { name: 'planned' };
    const bound = state.drawFramebuffer.host[0];
    state.restore();
    hooks.bindAsHost(replaced);
    framebuffer.store(destination);
    if (bound !== framebuffer.handle) hooks.bindAsHost(bound);
    framebuffers.onStored(destination.target, framebuffer);
    if (this.isScreenPass) return;
    // Under an oblique projection there is no other way, and so no cure to offer.
    if (framebuffer.samples > 0 && this.draws?.executor.hasWrittenFragDepth && !encoding.projection.isOblique)
      settings.warn(WARNINGS.msaa);
    const { scene, camera, items } = this;
    const { spec, isExplicit } = settings;
    const hasOverrideMaterial = Boolean((scene as Scene).overrideMaterial);
    const viewKey = `${scene.id} ${camera.id} ${camera.layers.mask}`;
    const weight = items.count * framebuffer.width * framebuffer.height;
    settings.onStored({ framebuffer, spec, viewKey, isExplicit, hasOverrideMaterial, weight });
  }

  close(): void {
    this.endCulling();
    this.transmission?.framebuffer.abandon();
    this.transmission = null;
    this.store();
    this.resources.state.restore();
    this.draws?.coplanar?.warn();
    this.phase = { name: 'closed' };
  }

  private get isUnderStrategy(): boolean {
    return this.phase.name === 'planned' || this.phase.name === 'redirected';
  }

  private endCulling(): void {
    this.restoreFarPlane?.();
    this.restoreFarPlane = null;
  }

  /** The framebuffer of ours that holds the depth which this frame will find in its destination. */
  private pictureBeneath(): StrategyFramebuffer | null {
    const { renderer, framebuffers } = this.resources;
    // A background colour makes three.js clear even with autoClear off.
    const clears = renderer.autoClear || ((this.scene as Scene).background as Color | null)?.isColor;
    return clears && renderer.autoClearDepth ? null : framebuffers.storedInThisTask(this.destination.target);
  }

  private drawWithStockDepth(call: DrawCall): void {
    const { hooks, materials } = this.resources;
    const { shadowEdit } = this;
    // A directional light's shadow map is linear already.
    const isLinearMap =
      shadowEdit === LOG_SHADOW_CASTER && !(call.camera as PerspectiveCamera).isPerspectiveCamera;
    hooks.stockDraw(
      call,
      shadowEdit && !isLinearMap ? materials.withEdit(call.material, shadowEdit) : call.material,
    );
  }

  /** Makes sure that a framebuffer of ours is bound for a draw, and returns it. Null if the draw is not under the strategy. */
  private framebufferToDrawInto(camera: Camera): StrategyFramebuffer | null {
    if (!this.isUnderStrategy) return null;
    const target = this.resources.renderer.getRenderTarget();
    if (target === this.destination.target) return this.redirect(0).framebuffer;
    return target && this.isTransmissionPass(target, camera) ? this.redirectTransmission(target) : null;
  }

  /** Enters the phase `redirected`. The buffers that are `aboutToBeCleared` need not be loaded. */
  private redirect(aboutToBeCleared: number): Redirect {
    if (this.phase.name === 'redirected') return this.phase;
    const { destination, encoding, stencilBits } = this;
    const { state, hooks, framebuffers } = this.resources;
    const framebuffer = framebuffers.get(destination, encoding.format);
    const replaced = state.drawFramebuffer.host[0];

    // Once a frame builds on what is there, it matters whether the user has cleared it.
    const buildsOn = ((BUFFER.colour | BUFFER.depth) & ~aboutToBeCleared) !== 0;
    if (buildsOn || !destination.depth) hooks.watchClears(true);

    const hasLoaded = framebuffer.load(destination, encoding, aboutToBeCleared, stencilBits);
    if (!hasLoaded) this.settings.warn(WARNINGS.unreadableCanvas);
    hooks.bindAsHost(framebuffer.handle);
    this.phase = { name: 'redirected', framebuffer, replaced };
    return this.phase;
  }

  private isTransmissionPass(target: WebGLRenderTarget, camera: Camera): boolean {
    if (this.transmission?.target === target) return true;
    if (camera !== this.camera || !this.items.hasTransmission) return false;
    return mayBeTransmissionTarget(target) && !hasImplicitMsaa(this.resources.renderer);
  }

  /** three.js throws this target's depth away, so nothing is loaded or stored. */
  private redirectTransmission(target: WebGLRenderTarget): StrategyFramebuffer {
    if (this.transmission?.target === target) return this.transmission.framebuffer;
    const { state, renderer, canvasAttributes, hooks, framebuffers } = this.resources;
    const destination = new Destination().read(renderer, state, canvasAttributes, undefined);
    const framebuffer = framebuffers.get(destination, this.encoding.format);
    const replaced = state.drawFramebuffer.host[0];
    this.transmission = { framebuffer, replaced, target };
    framebuffer.load(destination, this.encoding, BUFFER.colour | BUFFER.depth | BUFFER.stencil, null);
    hooks.bindAsHost(framebuffer.handle);
    framebuffer.clearDepth(this.encoding.projection.sky);
    hooks.stockClear(BUFFER.stencil);
    return framebuffer;
  }
}
