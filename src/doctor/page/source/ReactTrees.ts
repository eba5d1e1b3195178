import type { Object3D } from 'three';

/** The fields of React's record of an element that we read. Those for debugging are there only in a development build. */
interface Fiber {
  readonly child: Fiber | null;
  readonly sibling: Fiber | null;
  readonly stateNode?: { readonly object?: unknown } | null;
  readonly _debugOwner?: Fiber | null;
  readonly _debugStack?: Error | null;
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

  /** That of an object's element, and then those of the components that it is part of. */
  stacksOf(object: Object3D): Error[] {
    const stacks: Error[] = [];
    let fiber = [...this.roots].map(({ current }) => fiberOf(object, current)).find(Boolean);
    // eslint-disable-next-line no-restricted-syntax -- These internals are React's, not three.js's.
    for (; fiber; fiber = fiber._debugOwner) if (fiber._debugStack) stacks.push(fiber._debugStack);
    return stacks;
  }
}
