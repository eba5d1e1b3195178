import type { WebGLRenderer } from 'three';
import { depthStorage } from '../../library/buffers/Attachments.js';
import { Hook } from '../../library/three/Hook.js';
import type { DepthFormat } from '../../library/precision/formats.js';

type Gl = WebGL2RenderingContext;

/**
 * A framebuffer that takes the canvas's place while a frame is examined, so that the page's picture is left alone
 * and ids are not multisampled. It is put in beneath three.js and the library, which both take it for the canvas.
 */
export class StandInCanvas {
  private readonly gl: Gl;
  private framebuffer: WebGLFramebuffer | null = null;

  constructor(private readonly renderer: WebGLRenderer) {
    const gl = (this.gl = renderer.getContext() as Gl);
    const bind: Hook<Gl, 'bindFramebuffer'> = new Hook(gl, 'bindFramebuffer', (point, framebuffer) =>
      bind.original.call(gl, point, framebuffer ?? this.framebuffer),
    );
    const choose: Hook<Gl, 'drawBuffers'> = new Hook(gl, 'drawBuffers', (buffers: Iterable<number>) => {
      const isForCanvas = this.framebuffer && [...buffers][0] === gl.BACK;
      if (!isForCanvas) choose.original.call(gl, buffers as number[]);
    });
    bind.insert();
    choose.insert();
  }

  /** Runs a task with the stand-in bound, and then binds what was bound before. */
  during<T>(format: DepthFormat, task: () => T): T {
    const { gl, renderer } = this;
    const [target, bound] = [
      renderer.getRenderTarget(),
      gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null,
    ];
    const hasStencil = format !== 'd16';
    renderer.setRenderTarget(null);
    this.framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    const buffers = [
      this.attach(gl.COLOR_ATTACHMENT0, gl.RGBA8),
      this.attach(
        hasStencil ? gl.DEPTH_STENCIL_ATTACHMENT : gl.DEPTH_ATTACHMENT,
        depthStorage(gl, format, hasStencil),
      ),
    ];
    try {
      return task();
    } finally {
      gl.deleteFramebuffer(this.framebuffer);
      for (const buffer of buffers) gl.deleteRenderbuffer(buffer);
      this.framebuffer = null;
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
      renderer.setRenderTarget(target);
      gl.bindFramebuffer(gl.FRAMEBUFFER, bound);
    }
  }

  private attach(point: number, storage: number): WebGLRenderbuffer {
    const { gl } = this;
    const buffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
    gl.renderbufferStorage(gl.RENDERBUFFER, storage, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, point, gl.RENDERBUFFER, buffer);
    return buffer;
  }
}
