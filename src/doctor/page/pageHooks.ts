import { Hook } from '../../library/three/Hook.js';

type AnyCanvas = HTMLCanvasElement | OffscreenCanvas;

/** Follows what a page does with its canvases. */
export class CanvasWatch {
  /** The kind of context that each element has, or `worker` if it has been handed over and has none on this thread. */
  readonly kinds = new Map<HTMLCanvasElement, string>();
  private readonly elements = new WeakMap<AnyCanvas, HTMLCanvasElement>();

  constructor() {
    const { kinds, elements } = this;
    type GetContext = (this: AnyCanvas, kind: string, ...rest: unknown[]) => unknown;
    for (const kind of [HTMLCanvasElement, OffscreenCanvas]) {
      const owner = kind.prototype as unknown as { getContext: GetContext };
      const hook: Hook<typeof owner, 'getContext'> = new Hook(owner, 'getContext', function (name, ...rest) {
        const context = hook.original.call(this, name, ...rest);
        const element = this instanceof HTMLCanvasElement ? this : elements.get(this);
        // Pages make any number of 2D canvases, which must not be kept alive.
        if (element && name === '2d') kinds.delete(element);
        else if (element && context) kinds.set(element, String(name));
        return context;
      });
      hook.insert();
    }
    const transfer: Hook<HTMLCanvasElement, 'transferControlToOffscreen'> = new Hook(
      HTMLCanvasElement.prototype,
      'transferControlToOffscreen',
      function (this: HTMLCanvasElement) {
        const offscreen = transfer.original.call(this);
        elements.set(offscreen, this);
        kinds.set(this, 'worker');
        return offscreen;
      },
    );
    transfer.insert();
  }

  /** The element that shows a canvas, if it is in the page. */
  elementOf(canvas: AnyCanvas): HTMLCanvasElement | null {
    const element = canvas instanceof HTMLCanvasElement ? canvas : this.elements.get(canvas);
    return element?.isConnected ? element : null;
  }

  /** Such as `canvas #view, 800×600`. */
  labelOf(canvas: AnyCanvas): string {
    const element = this.elementOf(canvas);
    const place = element ? [...document.querySelectorAll('canvas')].indexOf(element) + 1 : 0;
    return `canvas${element?.id ? ` #${element.id}` : place ? ` ${place}` : ''}, ${canvas.width}×${canvas.height}`;
  }
}

/** The first revision of three.js that announces its renderers. */
const FIRST_ANNOUNCED = 106;

/** Returns a function that gives the revision of an older one, or 0. Those left a global, or at least a line in the console. */
export function watchForOldThree(): () => number {
  let logged: unknown;
  const log: Hook<Console, 'log'> = new Hook(console, 'log', (...values: unknown[]) => {
    if (values[0] === 'THREE.WebGLRenderer') logged = values[1];
    log.original.apply(console, values);
  });
  log.insert();
  return () => {
    const revision = parseInt(
      String(logged ?? (window as { THREE?: { REVISION?: string } }).THREE?.REVISION),
    );
    return revision < FIRST_ANNOUNCED ? revision : 0;
  };
}
