import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import * as THREE from 'three';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { DepthRenderer } from '../../../src/library/index.ts';
import * as lean from '../../../src/library/lean.ts';
import { RendererHooks } from '../../../src/library/three/RendererHooks.ts';
import { createStubScene } from '../../support/stubScene.js';

// three.js announces each loss and return of a context, and each further copy of itself.
beforeEach(() => {
  const spies = ['log', 'warn'].map((name) => vi.spyOn(console, name).mockImplementation(() => {}));
  return () => spies.forEach((spy) => spy.mockRestore());
});

describe('a three.js whose internals have moved', () => {
  const folder = dirname(createRequire(import.meta.url).resolve('three'));
  const [core, rest] = ['three.core.js', 'three.module.js'].map((name) =>
    readFileSync(join(folder, name), 'utf8'),
  );
  const NEEDED = 'WebGLRenderer, Scene, PerspectiveCamera, Vector3, BufferGeometry, Mesh, MeshBasicMaterial';
  const withoutImports = (source) => source.replace(/^(import|export) \{.*$/gm, '');
  const [coreSource, restSource] = [core, rest].map(withoutImports);

  /** A copy of three.js, with its source changed. */
  const changedThree = (from, to) =>
    new Function(`${coreSource}\n{ ${restSource}\nreturn { ${NEEDED} }; }`.replaceAll(from, to))();

  function firstFrame(three, options) {
    const { renderer, add, drawsBy } = createStubScene(options, three);
    add('wall');
    return drawsBy(new DepthRenderer(renderer));
  }

  test('is told from another copy that has not changed', () => {
    expect(firstFrame(changedThree('no such text', ''), { reversedDepthBuffer: true })).toHaveLength(1);
  });

  test.each([
    'renderBufferDirect',
    'renderLists',
    'setMaterial',
    'setPolygonOffset',
    'setTest',
    'transmissive',
    'groupOrder',
    'logarithmicDepthBuffer',
    'currentProgram',
    'lightsStateVersion',
    '__webglTexture',
    'resolveDepthBuffer',
    '_listeners',
    '_reversedDepth',
    'isRawShaderMaterial',
  ])('gets an error that names its revision and %s, if that is renamed', (name) => {
    const three = changedThree(new RegExp(`\\b${name}\\b`, 'g'), 'renamed');
    expect(() => firstFrame(three, { reversedDepthBuffer: true })).toThrow(
      new RegExp(`three\\.js, r${THREE.REVISION}\\. It cannot find .*${name}`),
    );
  });

  test.each(['shadowMap.render', 'state.setMaterial', 'state.setPolygonOffset'])(
    'gets an error if it no longer calls %s',
    (call) => {
      expect(() => firstFrame(changedThree(`${call}(`, 'void ('))).toThrow(
        new RegExp(`cannot find the call.*${call}`),
      );
    },
  );
});

describe('a lost context', () => {
  test.each([
    [true, 'clip-control'],
    [false, 'frag-depth'],
  ])(
    'a DepthRenderer made during one learns whether there is clip control (%s) when it returns',
    (clipControl, path) => {
      const { renderer, lose, restore, add, drawsBy } = createStubScene({ clipControl });
      add('wall');
      lose();
      const depth = new DepthRenderer(renderer);
      restore();
      expect(drawsBy(depth)).toMatchObject([{ isPerPixel: !clipControl }]);
      expect([depth.path, depth.device]).toEqual([path, { clipControl }]);
    },
  );

  test('hooks that are in for good go on reporting after it', () => {
    const { renderer, lose, restore, add, drawsBy } = createStubScene();
    const counts = [];
    const hooks = new RendererHooks(renderer, {
      onRender: (scene, camera) => hooks.stockRender(scene, camera),
      onReadyToDraw: (items) => counts.push(items.opaque.length),
    });
    hooks.insertForGood();
    add('wall');
    drawsBy(renderer);
    lose();
    restore();
    add('floor');
    drawsBy(renderer);
    expect(counts).toEqual([1, 2]);
  });
});

test('the lean DepthRenderer has only what it is handed, and names what it lacks', () => {
  const { renderer } = createStubScene();
  const depth = new lean.DepthRenderer(renderer, { strategies: [lean.fragmentLog, lean.wBuffer] });
  expect(depth.strategy).toBe('fragment-log');
  expect(() => depth.setStrategy('fitted')).toThrow('Choose from: fragment-log, w-buffer.');
  expect(() => (depth.coplanar = 'last')).toThrow('needs the option coplanarRule');
  expect(() => new lean.DepthRenderer(renderer)).toThrow('needs its strategies');
  Object.assign(depth, { coplanarRule: lean.coplanarRule, coplanar: 'last' });
  expect(depth.coplanar).toBe('last');
});
