import type { Object3D } from 'three';

/** The fields of React's record of an element that we read. Those for debugging are there only in a development build. */
interface Fiber {
  readonly child: Fiber | null;
  readonly sibling: Fiber | null;
  readonly stateNode?: { readonly object?: unknown } | null;
  readonly _debugOwner?: Fiber | null;
  /** React 19 has the first, and React 18 the second. */
  readonly _debugStack?: Error | null;
  readonly _debugSource?: JsxSource | null;
}

interface JsxSource {
  readonly fileName: string;
  readonly lineNumber: number;
}

function fiberOf(object: Object3D, first: Fiber | null): Fiber | null {
  for (let fiber = first; fiber; fiber = fiber.sibling) {
    const found = fiber.stateNode?.object === object ? fiber : fiberOf(object, fiber.child);
    if (found) return found;
  }
  return null;
}

/** React Three Fiber makes its objects long after the user's code has run. React keeps the stack of each JSX element, and shows its trees to this hook. */
export class ReactTrees {
  private readonly roots = new Set<{ current: Fiber }>();

  constructor() {
    const renderers = new Map<number, unknown>();
    const hook = {
      supportsFiber: true,
      renderers,
      inject: (renderer: unknown) => renderers.set(renderers.size + 1, renderer).size,
      onCommitFiberRoot: (_: number, root: { current: Fiber }) => void this.roots.add(root),
      onCommitFiberUnmount() {},
    };
    Object.assign(window, { __REACT_DEVTOOLS_GLOBAL_HOOK__: hook });
  }

  /** Where an object's element was written, and then each component that it is part of. */
  originsOf(object: Object3D): (Error | JsxSource)[] {
    const origins: (Error | JsxSource)[] = [];
    let fiber = [...this.roots].map(({ current }) => fiberOf(object, current)).find(Boolean);
    /* eslint-disable no-restricted-syntax -- These internals are React's, not three.js's. */
    for (; fiber; fiber = fiber._debugOwner) {
      const origin = fiber._debugStack ?? fiber._debugSource;
      if (origin) origins.push(origin);
    }
    /* eslint-enable no-restricted-syntax */
    return origins;
  }
}
