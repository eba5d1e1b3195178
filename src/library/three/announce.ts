/** Tells the tools that three.js tells of its renderers. The doctor needs a page's DepthRenderer to draw its frame again. */
export function announce(depthRenderer: object): void {
  const { __THREE_DEVTOOLS__: tools } = globalThis as { __THREE_DEVTOOLS__?: EventTarget };
  tools?.dispatchEvent(new CustomEvent('planet-depth', { detail: depthRenderer }));
}
