import {
  DepthFormat as DepthOnly,
  DepthStencilFormat,
  DepthTexture,
  FloatType,
  NearestFilter,
  UnsignedInt248Type,
  UnsignedIntType,
  UnsignedShortType,
  WebGLRenderTarget,
  type WebGLRenderer,
} from 'three';
import type { DepthFormat } from '../precision/formats.js';

const DEPTH_TYPES = { d16: UnsignedShortType, d24: UnsignedIntType, d32f: FloatType } as const;

type Destination = WebGLRenderTarget | null;
type Targets = Partial<Record<DepthFormat, WebGLRenderTarget>>;

/** For each destination and depth format, a target that behaves like the destination. */
export class OffscreenTargets {
  private readonly targets = new Map<Destination, Targets>();
  private readonly canvas: WebGLContextAttributes | null;

  constructor(private readonly renderer: WebGLRenderer) {
    this.canvas = renderer.getContext().getContextAttributes();
  }

  hasStencil(destination: Destination): boolean {
    return destination ? destination.stencilBuffer : (this.canvas?.stencil ?? false);
  }

  samplesOf(destination: Destination): number {
    return destination ? destination.samples : this.canvas?.antialias ? 4 : 0;
  }

  get(destination: Destination, format: DepthFormat, samples: number): WebGLRenderTarget {
    const { renderer } = this;
    let byFormat = this.targets.get(destination);
    if (!byFormat) {
      this.targets.set(destination, (byFormat = {}));
      destination?.addEventListener('dispose', this.onDestinationDisposed);
    }
    const { width, height } = destination ?? renderer.domElement;
    let target = byFormat[format];
    if (!target || target.width !== width || target.height !== height || target.samples !== samples) {
      target?.dispose();
      target = byFormat[format] = this.create(destination, format, width, height, samples);
    }
    if (destination) {
      target.scissor.copy(destination.scissor);
      target.scissorTest = destination.scissorTest;
    } else {
      target.texture.colorSpace = renderer.outputColorSpace;
      renderer.getScissor(target.scissor).multiplyScalar(renderer.getPixelRatio()).round();
      target.scissorTest = renderer.getScissorTest();
    }
    renderer.getCurrentViewport(target.viewport);
    return target;
  }

  dispose(): void {
    for (const destination of this.targets.keys()) this.release(destination);
  }

  private readonly onDestinationDisposed = (event: { target: WebGLRenderTarget }) =>
    this.release(event.target);

  private release(destination: Destination): void {
    for (const target of Object.values(this.targets.get(destination) ?? {})) target.dispose();
    this.targets.delete(destination);
    destination?.removeEventListener('dispose', this.onDestinationDisposed);
  }

  private create(
    destination: Destination,
    format: DepthFormat,
    width: number,
    height: number,
    samples: number,
  ) {
    const stencilBuffer = this.hasStencil(destination);
    // A texture, because Firefox quietly gives a 16-bit renderbuffer 24 bits.
    const depthTexture = new DepthTexture(width, height);
    depthTexture.type = stencilBuffer && format !== 'd32f' ? UnsignedInt248Type : DEPTH_TYPES[format];
    depthTexture.format = stencilBuffer ? DepthStencilFormat : DepthOnly;
    const filters = { minFilter: NearestFilter, magFilter: NearestFilter };
    const target = new WebGLRenderTarget(width, height, { ...filters, depthTexture, stencilBuffer, samples });
    if (destination) {
      const { type, format, internalFormat, colorSpace } = destination.texture;
      Object.assign(target.texture, { type, format, internalFormat, colorSpace });
    } else {
      // three.js tone-maps and encodes inside each material only for the canvas and for XR targets.
      // Passing for one, with plain RGBA8 storage, makes even blending come out as it does on the canvas.
      Object.assign(target, { isXRRenderTarget: true });
      target.texture.internalFormat = 'RGBA8';
    }
    return target;
  }
}
