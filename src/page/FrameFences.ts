/** Browsers run timers no more often than this. */
const POLL_MS = 4;

interface Pending {
  /** Null once its context is lost. */
  fence: WebGLSync | null;
  readonly startedAt: number;
  onDone(ms: number): void;
}

/** Learns when the GPU has finished each frame, without ever waiting for it. */
export class FrameFences {
  private readonly pending: Pending[] = [];
  private lastDoneAt = 0;

  constructor(private readonly gl: WebGL2RenderingContext) {
    gl.canvas.addEventListener('webglcontextlost', () =>
      this.pending.forEach((frame) => (frame.fence = null)),
    );
  }

  /** Frames that the GPU has not finished. */
  get count(): number {
    return this.pending.length;
  }

  /** Call after a frame's last draw. `onDone` gets its time, less any that it spent queued behind another. */
  add(startedAt: number, onDone: (ms: number) => void): void {
    const { gl } = this;
    this.pending.push({ fence: gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0), startedAt, onDone });
    gl.flush();
    if (this.pending.length === 1) setTimeout(this.poll, POLL_MS);
  }

  private readonly poll = (): void => {
    const { gl, pending } = this;
    while (pending.length > 0) {
      const { fence, startedAt, onDone } = pending[0];
      if (fence && gl.getSyncParameter(fence, gl.SYNC_STATUS) !== gl.SIGNALED) {
        setTimeout(this.poll, POLL_MS);
        return;
      }
      if (fence) gl.deleteSync(fence);
      pending.shift();
      const now = performance.now();
      onDone(now - Math.max(startedAt, this.lastDoneAt));
      this.lastDoneAt = now;
    }
  };
}
