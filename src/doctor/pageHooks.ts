import { Hook } from '../depth/three/Hook.js';

/** Reports each kind of context that the page gets, and `worker` if it hands a canvas to one. */
export function watchContexts(onSign: (sign: string) => void): void {
  type GetContext = (this: object, kind: string, ...rest: unknown[]) => unknown;
  for (const kind of [HTMLCanvasElement, OffscreenCanvas]) {
    const owner = kind.prototype as unknown as { getContext: GetContext };
    const hook: Hook<typeof owner, 'getContext'> = new Hook(owner, 'getContext', function (name, ...rest) {
      onSign(String(name));
      return hook.original.call(this, name, ...rest);
    });
    hook.insert();
  }
  const transfer: Hook<HTMLCanvasElement, 'transferControlToOffscreen'> = new Hook(
    HTMLCanvasElement.prototype,
    'transferControlToOffscreen',
    function (this: HTMLCanvasElement) {
      onSign('worker');
      return transfer.original.call(this);
    },
  );
  transfer.insert();
}

/** Can hold back the page's animation frames, so that a screenshot shows the frame that was examined. */
export class FrameGate {
  private held: FrameRequestCallback[] | null = null;

  constructor() {
    const request = window.requestAnimationFrame.bind(window);
    window.requestAnimationFrame = (callback) =>
      request((time) => (this.held ? this.held.push(callback) : callback(time)));
  }

  hold(): void {
    this.held ??= [];
  }

  release(): void {
    const { held } = this;
    this.held = null;
    for (const callback of held ?? []) requestAnimationFrame(callback);
  }
}
