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
    const unfinished = pending.findIndex(
      ({ fence }) => fence && gl.getSyncParameter(fence, gl.SYNC_STATUS) !== gl.SIGNALED,
    );
    const finished = pending.splice(0, unfinished < 0 ? pending.length : unfinished);
    if (pending.length > 0) setTimeout(this.poll, POLL_MS);
    if (finished.length === 0) return;
    // Frames that are found finished together share the time, or all but the first would seem to have taken none.
    const now = performance.now();
    const ms = (now - Math.max(finished[0].startedAt, this.lastDoneAt)) / finished.length;
    this.lastDoneAt = now;
    for (const { fence, onDone } of finished) {
      if (fence) gl.deleteSync(fence);
      onDone(ms);
    }
  };
}
