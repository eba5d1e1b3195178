import { parseSpec } from '../../../library/lean.js';

/** What stock three.js offers of the same kind, where it offers anything. */
const STOCK: Record<string, string> = {
  standard: `// This is what three.js does by itself. Keep near as large as you can.
camera.near = 1;
camera.updateProjectionMatrix();`,
  'reversed-float': `// Or with three.js alone, where EXT_clip_control exists (not Firefox):
const renderer = new THREE.WebGLRenderer({ reversedDepthBuffer: true });
// The gain needs a float depth buffer, which the canvas is not.
const target = new THREE.WebGLRenderTarget(width, height, {
  depthTexture: new THREE.DepthTexture(width, height, THREE.FloatType),
});`,
  'fragment-log': `// Or with three.js alone. Your own shaders then need its logdepthbuf chunks.
const renderer = new THREE.WebGLRenderer({ logarithmicDepthBuffer: true });`,
};

/** Code that puts a spec to use. A spec holds no quotes, so it can stand in a string as it is. */
export function recipesFor(spec: string): string[] {
  const ours = `import { DepthRenderer } from 'planet-depth-core';

const depth = new DepthRenderer(renderer, { strategy: '${spec}' }).install();`;
  const stock = STOCK[parseSpec(spec).strategy.name];
  return spec === 'standard' ? [stock] : stock ? [ours, stock] : [ours];
}

/** The three causes of flicker: how to tell each, and its cure. */
export const SUMMARY = [
  ['Precision', 'It fights from afar, and not close up.', "depth.setStrategy('reversed-float');"],
  ['One plane', 'It fights at any distance.', "depth.coplanar = 'last';"],
  [
    'Jitter',
    'Edges shake, far from the origin.',
    "import { recentre } from 'planet-depth-core';\nrecentre(scene);",
  ],
] as const;
