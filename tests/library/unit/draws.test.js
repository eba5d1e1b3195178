import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import { DepthRenderer } from '../../../src/library/index.ts';
import { STRATEGY_PATHS } from '../../../src/library/strategies/index.ts';
import { createStubScene } from '../../support/stubScene.js';

/** Such as `floor depth`, for a draw that writes only that. */
const stepsOf = (draws) =>
  draws.map(({ name, writesColour, writesDepth }) =>
    writesColour === writesDepth ? name : `${name} ${writesColour ? 'colour' : 'depth'}`,
  );

describe('the order of draws', () => {
  test.each(STRATEGY_PATHS)('%s keeps stock’s, and its masks', (strategy) => {
    const { renderer, add, drawsBy } = createStubScene();
    add('far glass', { near: 30, transparent: true, depthWrite: false });
    add('near glass', { near: 5, transparent: true });
    add('wall', { near: 20 });
    add('handle', { depthTest: false }).renderOrder = 1;
    add('wire', { kind: 'LineSegments' });
    add('occluder', { colorWrite: false }).renderOrder = -1;
    const stock = stepsOf(drawsBy(renderer));
    expect(stock).toHaveLength(6);
    expect(stepsOf(drawsBy(new DepthRenderer(renderer, { strategy })))).toEqual(stock);
  });

  test('multi-frustum goes front to back through an opaque object, and back to front through a blended one', () => {
    const { renderer, add, drawsBy } = createStubScene();
    add('opaque', { near: 1, far: 1e6 });
    add('blended', { near: 1, far: 1e6, transparent: true });
    add('small', { near: 500 });
    const draws = drawsBy(new DepthRenderer(renderer, { strategy: 'multi-frustum:d24' }));
    const startsOf = (wanted) =>
      draws.filter(({ name }) => name === wanted).map(({ depthRange }) => depthRange[0]);
    expect(startsOf('opaque')).toEqual([0, 1 / 3, 2 / 3].map((start) => expect.closeTo(start)));
    expect(startsOf('blended')).toEqual(startsOf('opaque').toReversed());
    expect(startsOf('small')).toEqual([expect.closeTo(1 / 3)]);
  });

  test('multi-frustum draws a material that writes its own depth in one go', () => {
    const { renderer, add, drawsBy } = createStubScene();
    const material = new THREE.ShaderMaterial({ fragmentShader: 'void main() { gl_FragDepth = 0.5; }' });
    add('impostor', { near: 1, far: 1e6, material });
    const draws = drawsBy(new DepthRenderer(renderer, { strategy: 'multi-frustum' }));
    expect(draws).toMatchObject([{ name: 'impostor', isPerPixel: true }]);
  });
});

describe('a draw’s state', () => {
  test('a reversed buffer turns round the depth test and the polygon offset, and leaves them as stock had them', () => {
    const { renderer, add, drawsBy } = createStubScene();
    add('decal', {
      depthFunc: THREE.LessDepth,
      polygonOffset: true,
      polygonOffsetFactor: -1,
      polygonOffsetUnits: -2,
    });
    const stock = drawsBy(renderer);
    expect(stock).toMatchObject([{ depthFunc: 'LESS', offset: [-1, -2] }]);
    expect(drawsBy(new DepthRenderer(renderer))).toMatchObject([{ depthFunc: 'GREATER', offset: [1, 16] }]);
    expect(drawsBy(renderer)).toEqual(stock);
  });

  test('fitted keeps early-Z for an object in one segment, and not for one that crosses several', () => {
    const { renderer, add, drawsBy } = createStubScene();
    add('satellite', { near: 1e7, far: 1e7 + 1 });
    add('ground', { near: 1, far: 5e7 });
    const draws = drawsBy(new DepthRenderer(renderer, { strategy: 'fitted' }));
    expect(draws).toMatchObject([
      { name: 'satellite', isPerPixel: false },
      { name: 'ground', isPerPixel: true },
    ]);
  });

  test('a depth range that a callback sets sends that object, and no other, to the fragment shader', () => {
    const { renderer, gl, add, drawsBy } = createStubScene();
    Object.assign(add('gizmo'), {
      onBeforeRender: () => gl.depthRange(0, 0.01),
      onAfterRender: () => gl.depthRange(0, 1),
    });
    add('wall');
    expect(drawsBy(new DepthRenderer(renderer))).toMatchObject([
      { name: 'gizmo', isPerPixel: true, depthRange: [0, 1] },
      { name: 'wall', isPerPixel: false },
    ]);
  });
});
