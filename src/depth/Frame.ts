import type {
  ArrayCamera,
  BufferGeometry,
  Camera,
  Color,
  GeometryGroup,
  Material,
  Object3D,
  PerspectiveCamera,
  RenderItem,
  Scene,
  WebGLRenderer,
  WebGLRenderList,
  WebGLRenderTarget,
} from 'three';
import { checkRange } from '../precision/curves.js';
import type { Bounds } from './Bounds.js';
import { Destination } from './buffers/Destination.js';
import { bitsSetBy, isStencilLocked } from './buffers/stencil.js';
import { COLOUR, DEPTH, STENCIL, type Surface } from './buffers/Surface.js';
import type { Surfaces } from './buffers/Surfaces.js';
import { Encoding } from './Encoding.js';
import { Painter, type Tools } from './Painter.js';
import type { FrameView, Spec, Survey, Technique } from './Strategy.js';
import { Surveyor } from './Surveyor.js';
import { WARNINGS } from './Warnings.js';

/** The DepthRenderer on whose behalf a frame is drawn. */
export interface Client {
  readonly spec: Spec;
  readonly technique: Technique;
  readonly samples: number | undefined;
  readonly shadows: boolean;
  warn(message: string): void;
  /** A frame has left its depth in a surface. */
  drawn(surface: Surface, spec: Spec): void;
}

/** What the frames of one renderer share. */
export interface Workshop extends Tools {
  readonly canvas: WebGLContextAttributes;
  readonly bounds: Bounds;
  readonly surfaces: Surfaces;
  readonly depthClearValue: number;
  /** Binds a framebuffer, past any stand-in, and tells three.js. */
  bind(framebuffer: WebGLFramebuffer | null): void;
  /** Whether the user's clears are followed between frames too, as they are once a frame has needed to know. */
  watchesClears: boolean;
}

/** Orthographic depth is linear already, so only the strategy's format applies. */
const ORTHOGRAPHIC: Technique = {
  path: 'linear',
  perPixel: null,
  begin: ({ encoding }) => encoding.linear(),
};

/** One call of three.js's `render`, from its start to its end. The object is used again for the next at its nesting level. */
export class Frame implements FrameView {
  readonly encoding = new Encoding();
  readonly destination = new Destination();
  readonly painter: Painter;
  client!: Client;
  list: WebGLRenderList | null = null;
  earlier: Encoding | null = null;
  allPerPixel = false;
  /** Set while it stands in for the destination's framebuffer, `theirs`. */
  surface: Surface | null = null;
  private theirs: WebGLFramebuffer | null = null;
  /** The same for the target into which three.js draws what glass will show. */
  private throughGlass: {
    surface: Surface;
    theirs: WebGLFramebuffer | null;
    target: WebGLRenderTarget;
  } | null = null;

  private readonly surveyor: Surveyor;
  private readonly lists: RenderItem[][] = [];
  private scene!: Object3D;
  private camera!: Camera;
  private spec!: Spec;
  private technique!: Technique;
  private isAsked = true;
  /** It may come to use a strategy; then, once three.js has walked the scene, it does. */
  isEligible = false;
  private isActive = false;
  /** The stencil bits that it may set, or −1 if it makes no use of the stencil. */
  private stencilBits = -1;
  /** The projection's own two depth terms, while those of an infinite one stand in for them. */
  private finite: [number, number] | null = null;

  constructor(private readonly workshop: Workshop) {
    this.surveyor = new Surveyor(workshop.bounds, workshop.variants.keepsBounds);
    this.painter = new Painter(workshop, this.encoding, this.surveyor);
  }

  get isMultisampled(): boolean {
    return this.destination.samples > 0;
  }

  start(client: Client, scene: Object3D, camera: Camera, isAsked: boolean): void {
    const { lens } = this.encoding;
    this.client = client;
    this.spec = client.spec;
    this.technique = client.technique;
    this.scene = scene;
    this.camera = camera;
    this.isAsked = isAsked;
    this.list = this.painter.edit = null;
    this.isActive = false;
    this.isEligible = camera?.isCamera === true;
    if (!this.isEligible) return;
    if (!lens.read(camera) && isAsked && (camera as PerspectiveCamera).isPerspectiveCamera)
      checkRange(camera as PerspectiveCamera);
    if (!this.technique.infinite || !lens.isPerspective || !lens.isAxial || lens.isOblique) return;
    // Otherwise three.js would cull at the camera's far plane.
    const e = camera.projectionMatrix.elements;
    this.finite = [e[10], e[14]];
    e[10] = -1;
    e[14] = -2 * lens.near;
  }

  /** The scene has been walked and its shadows drawn. */
  begin(): void {
    const { workshop, encoding, destination, list } = this;
    const { renderer } = workshop;
    this.restoreProjection();
    if (!this.isEligible || !list) return;
    this.isEligible = false;
    destination.read(
      renderer,
      workshop.canvas,
      this.isAsked || !renderer.getRenderTarget() ? this.client.samples : undefined,
    );
    this.lists[0] = list.opaque;
    this.lists[1] = list.transmissive;
    this.lists[2] = list.transparent;
    if (!this.isOfUse()) return;

    const technique = encoding.lens.isPerspective ? this.technique : ORTHOGRAPHIC;
    encoding.format = this.spec.format;
    encoding.perPixel = technique.perPixel;
    encoding.near = encoding.lens.near;
    encoding.far = encoding.lens.far;
    encoding.background = technique.reversed ? 0 : 1;
    encoding.slices.count = 0;
    const clears = renderer.autoClear || ((this.scene as Scene).background as Color | null)?.isColor === true;
    const held =
      clears && renderer.autoClearDepth ? null : workshop.surfaces.recent(destination.target)?.encoding;
    this.earlier = held?.perPixel === encoding.perPixel && held.lens.matches(encoding.lens) ? held : null;
    this.allPerPixel = encoding.lens.isOblique;
    this.surveyor.begin(this.lists, this.override, this.camera);
    technique.begin(this);
    this.painter.begin(technique, this.allPerPixel);
    this.stencilBits = destination.hasStencil ? this.findStencilBits() : -1;
    if (destination.hasStencil && this.spec.format === 'd16') this.client.warn(WARNINGS.d16WithStencil);
    this.isActive = true;
  }

  survey(): Survey {
    return this.surveyor;
  }

  /** Returns false if the draw is to be left to three.js. */
  draw(
    camera: Camera,
    scene: Scene,
    geometry: BufferGeometry,
    material: Material,
    object: Object3D,
    group: GeometryGroup,
  ): boolean {
    if (!this.isActive) return false;
    const target = this.workshop.renderer.getRenderTarget();
    if (target === this.destination.target) {
      if (!this.surface) this.takeOver(0);
    } else if (!this.drawsThroughGlass(target, camera)) return false;
    if (!material.depthTest || !this.encoding.perPixel) return false;
    this.painter.paint(camera, scene, geometry, material, object, group);
    return true;
  }

  /** Returns false if the target is not this frame's to clear. */
  clear(target: WebGLRenderTarget | null, bits: number, stock: WebGLRenderer['clear']): boolean {
    if (!this.isActive || target !== this.destination.target) return false;
    const { gl, mapping, depthClearValue } = this.workshop;
    const surface = this.surface ?? this.takeOver(bits);
    if (bits & ~DEPTH) stock((bits & COLOUR) !== 0, false, (bits & STENCIL) !== 0);
    mapping.reset();
    if (bits & DEPTH) surface.clearDepth(depthClearValue);
    if (!gl.isEnabled(gl.SCISSOR_TEST)) surface.known |= bits;
    if (bits & STENCIL && this.destination.hasStencil) {
      // A frame that makes no use of the stencil hands none back.
      gl.bindFramebuffer(gl.FRAMEBUFFER, this.theirs);
      stock(false, false, true);
      gl.bindFramebuffer(gl.FRAMEBUFFER, surface.framebuffer);
    }
    return true;
  }

  standInFor(framebuffer: WebGLFramebuffer | null): WebGLFramebuffer | undefined {
    if (this.surface && framebuffer === this.theirs) return this.surface.framebuffer;
    return this.throughGlass?.theirs === framebuffer ? this.throughGlass.surface.framebuffer : undefined;
  }

  /** Leaves the destination as stock three.js would have it by now. A later draw takes it over again. */
  handBack(): void {
    const { workshop, surface, destination, client } = this;
    if (!surface) return;
    const { gl } = workshop;
    const bound = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
    this.surface = null;
    workshop.mapping.reset();
    workshop.bind(this.theirs);
    surface.handBack(destination, this.encoding.lens, this.stencilBits >= 0);
    if (bound !== surface.framebuffer) workshop.bind(bound);
    workshop.surfaces.handedBack(destination.target, surface);
    if (surface.samples > 0 && this.painter.wrotePerPixel && !this.encoding.lens.isOblique)
      client.warn(WARNINGS.msaa);
    client.drawn(surface, this.spec);
  }

  finish(): void {
    this.restoreProjection();
    this.isActive = false;
    this.throughGlass = null;
    this.handBack();
  }

  private get override(): Material | null {
    return (this.scene as Scene).overrideMaterial ?? null;
  }

  private restoreProjection(): void {
    const e = this.camera?.projectionMatrix?.elements;
    // Unless the scene's onBeforeRender has set a new one.
    if (this.finite && e[10] === -1) [e[10], e[14]] = this.finite;
    this.finite = null;
  }

  /** Whether a strategy can do anything for this render. What stands in the way of one that is needed is reported. */
  private isOfUse(): boolean {
    const { encoding, destination, camera, client } = this;
    const { renderer } = this.workshop;
    const isRead = encoding.lens.read(camera);
    if (destination.width === 0 || destination.height === 0) return false;
    if (!this.isAsked) {
      const testsDepth = this.lists.some((list) =>
        list.some(({ material }) => (this.override ?? material).depthTest),
      );
      if (!destination.depth || !testsDepth || (isRead && !encoding.lens.isPerspective)) return false;
    }
    const obstacle =
      renderer.xr.isPresenting || (camera as ArrayCamera).isArrayCamera
        ? WARNINGS.manyEyes
        : !isRead
          ? WARNINGS.backwardLens
          : this.technique.needsFar && encoding.lens.far === Infinity
            ? WARNINGS.endlessLine
            : destination.target &&
                destination.ownSamples > 0 &&
                renderer.extensions.has('WEBGL_multisampled_render_to_texture')
              ? WARNINGS.implicitSamples
              : null;
    if (obstacle) client.warn(obstacle);
    return !obstacle;
  }

  private findStencilBits(): number {
    if (isStencilLocked(this.workshop.renderer)) return 0xff;
    let bits = -1;
    for (const list of this.lists) {
      for (const item of list) {
        const material = this.override ?? item.material;
        if (material.stencilWrite) bits = Math.max(bits, 0) | bitsSetBy(material);
      }
    }
    return bits;
  }

  /** `cleared` are the bits of the parts that are about to be cleared. */
  private takeOver(cleared: number): Surface {
    const { workshop, destination } = this;
    const { gl } = workshop;
    const surface = workshop.surfaces.get(destination, this.spec.format);
    const needed = (COLOUR | DEPTH | (this.stencilBits < 0 ? 0 : STENCIL)) & ~cleared;
    this.theirs = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
    workshop.mapping.reset();
    // Nothing is known while the user's clears go unseen.
    if (!workshop.watchesClears) surface.known = 0;
    workshop.watchesClears ||= (needed & (COLOUR | DEPTH)) !== 0 || !destination.depth;
    if (!surface.takeOver(destination, this.encoding, needed)) this.client.warn(WARNINGS.unreadableCanvas);
    if (cleared & STENCIL) surface.stencilBits = 0;
    surface.stencilBits |= Math.max(this.stencilBits, 0);
    workshop.bind(surface.framebuffer);
    return (this.surface = surface);
  }

  /** three.js draws the opaque objects once more for transmission, into a target whose depth it throws away. */
  private drawsThroughGlass(target: WebGLRenderTarget | null, camera: Camera): boolean {
    if (this.throughGlass?.target === target) return true;
    if (!target || camera !== this.camera || this.lists[1].length === 0 || target.resolveDepthBuffer)
      return false;
    const { workshop } = this;
    const { gl, renderer } = workshop;
    if (renderer.extensions.has('WEBGL_multisampled_render_to_texture')) return false;
    const destination = new Destination().read(renderer, workshop.canvas, undefined);
    const surface = workshop.surfaces.get(destination, this.spec.format);
    this.throughGlass = {
      surface,
      target,
      theirs: gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer,
    };
    surface.takeOver(destination, this.encoding, 0);
    workshop.bind(surface.framebuffer);
    surface.clearDepth(1);
    renderer.clear(false, false, true);
    return true;
  }
}
