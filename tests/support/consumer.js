import { expect } from 'vitest';
import { start } from './cli.js';

/** A user's TypeScript, which imports the installed package. */
export const CONSUMER = `import type { PerspectiveCamera, Scene, WebGLRenderer } from 'three';
import { DepthRenderer, precisionModel } from 'planet-depth';
import * as lean from 'planet-depth/lean';

export function draw(renderer: WebGLRenderer, scene: Scene, camera: PerspectiveCamera, typed: string): void {
  const depth = new DepthRenderer(renderer, { strategy: 'fitted' });
  depth.render(scene, camera);
  // @ts-expect-error The types are real, not any.
  depth.render(camera, scene);
  // @ts-expect-error A misspelt literal.
  new DepthRenderer(renderer, { strategy: 'fited' });
  // @ts-expect-error The same.
  depth.setStrategy('fragmentlog:d16');
  const all: DepthRenderer[] = [depth, new DepthRenderer(renderer, { strategy: typed }), new DepthRenderer(renderer)];
  all[0].setStrategy('Fragment-Log:d16');
  new lean.DepthRenderer(renderer, { strategies: [lean.fitted], coplanarRule: lean.coplanarRule, coplanar: 'last' });
}
console.log(typeof DepthRenderer, precisionModel('fragment-log:d16', { near: 1, far: 1e8 }).step(100)?.toFixed(4));
`;

/** Without what npm test sets, which would point a nested npm back at this checkout. */
export const userEnv = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_local_prefix)|^NODE_ENV$/.test(name),
    ),
  );

/** Runs a command that must succeed, as a user would. Returns what it printed. */
export async function run(cwd, command, ...args) {
  const { code, stdout, stderr } = await start(command, args, { cwd, env: userEnv() }).done;
  expect(code, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}
