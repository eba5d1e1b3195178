/* Scenes on which stock three.js is right, and in which something outlasts a render or happens inside one. */
import * as THREE from 'three';
import { OutlineEffect } from 'three/addons/effects/OutlineEffect.js';
import { Lensflare, LensflareElement } from 'three/addons/objects/Lensflare.js';
import { Reflector } from 'three/addons/objects/Reflector.js';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { ClearMaskPass, MaskPass } from 'three/addons/postprocessing/MaskPass.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { DepthPass, DepthRenderer } from '../../../dist/lib/index.js';
import { around, ball, checks, lambert, sandwich, showing } from './props.js';
import { refractor } from './refractor.js';
import { custom, plate } from './rig.js';

/** A sandwich around a ball, drawn by whatever `script(set)` returns. */
const scripted = (script, renderer) => ({
  renderer,
  build: (set) => (sandwich(set, ball(lambert(0x40c060))), script(set)),
});
const wall = (colour, z, size = 3) => plate(colour, size).translateZ(z);
const passOf = (drawer, scene, camera) =>
  drawer instanceof DepthRenderer ? new DepthPass(drawer, scene, camera) : new RenderPass(scene, camera);
const PROJECTED = 'projectionMatrix * modelViewMatrix * vec4(position, 1.0)';
const stencilled = (colour, more) =>
  new THREE.MeshBasicMaterial({ color: colour, stencilWrite: true, stencilRef: 5, ...more });

/** `order` says who draws each pass: `s` stock, `o` ours. Each pass is a wall that the others partly hide. */
const inTurn = (order, options, makeTarget) =>
  scripted(({ renderer, scene, camera }) => {
    const [target, show] = [makeTarget?.() ?? null, showing(renderer, 'value')];
    const passes = [
      scene,
      wall(0xffff00, 0.3, 1.5).translateX(0.9),
      wall(0xff00ff, -0.7),
      wall(0x00ffff, 0.6, 1).translateY(-1),
    ];
    renderer.autoClear = false;
    return (drawer) => {
      renderer.setRenderTarget(target);
      renderer.clear();
      [...order].forEach((who, i) => (who === 's' ? renderer : drawer).render(passes[i], camera));
      if (!target) return;
      renderer.setRenderTarget(null);
      renderer.clear();
      show(target.texture);
    };
  }, options);

const withOwnZ = (statement) =>
  around(() => ball(custom(0x40c060, `void main() { vec4 clip = ${PROJECTED}; ${statement} }`)));

export const PASS_CASES = {
  'a stock pass, then ours': inTurn('so'),
  'ours and stock passes by turns': inTurn('osos'),
  'four passes of ours': inTurn('oooo'),
  'passes by turns, in a target': inTurn('soos', {}, () => new THREE.WebGLRenderTarget(128, 128)),
  'passes by turns, in a target with 16-bit depth': inTurn(
    'osso',
    {},
    () =>
      new THREE.WebGLRenderTarget(128, 128, {
        depthTexture: new THREE.DepthTexture(128, 128, THREE.UnsignedShortType),
      }),
  ),
  'another target between two passes': scripted(({ renderer, scene, camera }) => {
    const [other, behind] = [new THREE.WebGLRenderTarget(40, 40), wall(0xffff00, -0.7)];
    renderer.autoClear = false;
    return (drawer) => {
      renderer.clear();
      drawer.render(scene, camera);
      renderer.setRenderTarget(other);
      renderer.clear();
      drawer.render(behind, camera);
      renderer.setRenderTarget(null);
      drawer.render(behind, camera);
    };
  }),
  'two cameras with other planes, sharing depth': scripted(({ renderer, scene, camera }) => {
    const [other, late] = [camera.clone(), wall(0xffff00, -5, 9)];
    Object.assign(other, { near: 0.9, far: 60 }).updateProjectionMatrix();
    return (drawer) => {
      renderer.autoClear = true;
      drawer.render(scene, camera);
      renderer.autoClear = false;
      drawer.render(late, other);
    };
  }),
  'depth cleared within a scissor': scripted(({ renderer, scene, camera }) => {
    const behind = wall(0xffff00, -3, 6);
    renderer.autoClear = false;
    renderer.setScissor(20, 30, 50, 60);
    return (drawer) => {
      renderer.clear();
      drawer.render(scene, camera);
      renderer.setScissorTest(true);
      renderer.clearDepth();
      renderer.setScissorTest(false);
      drawer.render(behind, camera);
    };
  }),
  'a depth clear value of its own': scripted(({ renderer, scene, camera }) => (drawer) => {
    // About 5.4 m: through the ball.
    renderer.state.buffers.depth.setClear(0.9083);
    drawer.render(scene, camera);
    renderer.state.buffers.depth.setClear(1);
  }),
  'depth cleared from inside the frame': around(({ add }) => {
    Object.assign(add(wall(0xffff00, 0, 1), 1, -1, -4), {
      renderOrder: 9,
      onBeforeRender: (renderer) => renderer.clearDepth(),
    });
    return ball(lambert(0x40c060));
  }),
  'OutlineEffect after the scene': scripted(({ renderer, scene, camera }) => {
    const effect = new OutlineEffect(renderer, { defaultThickness: 0.03 });
    return (drawer) => (drawer.render(scene, camera), effect.renderOutline(scene, camera));
  }),
  'the same ball again, by stock and by us': scripted(({ renderer, scene, camera }) => {
    const again = [0xff0000, 0x0000ff].map((color) =>
      ball(new THREE.MeshBasicMaterial({ color, transparent: true, opacity: 0.4 })),
    );
    renderer.autoClear = false;
    return (drawer) => {
      renderer.clear();
      drawer.render(scene, camera);
      renderer.render(again[0], camera);
      drawer.render(again[1], camera);
    };
  }),
  'a stencil written by stock and read by us, and back': scripted(
    ({ renderer, scene, camera }) => {
      const mark = (x, ref) =>
        plate(
          stencilled(0, {
            stencilRef: ref,
            stencilZPass: THREE.ReplaceStencilOp,
            colorWrite: false,
            depthWrite: false,
          }),
          0.6,
        )
          .translateZ(2)
          .translateX(x);
      const fill = (colour, ref) =>
        plate(stencilled(colour, { stencilRef: ref, stencilFunc: THREE.EqualStencilFunc }), 9).translateZ(
          2.5,
        );
      const [first, second] = [new THREE.Group().add(fill(0xffff00, 5), mark(0.5, 130)), fill(0x00ffff, 130)];
      const early = mark(-0.5, 5);
      renderer.autoClear = false;
      return (drawer) => {
        renderer.clear();
        drawer.render(scene, camera);
        renderer.render(early, camera);
        drawer.render(first, camera);
        renderer.render(second, camera);
      };
    },
    { stencil: true },
  ),
  'a composer with a mask, and an overlay that clears depth': scripted(({ renderer, scene, camera }) => {
    const composer = new EffectComposer(
      renderer,
      new THREE.WebGLRenderTarget(128, 128, { stencilBuffer: true }),
    );
    const [mask, overlay] = [new MaskPass(wall(0, 3, 0.8).translateY(-0.5), camera), wall(0xffff00, -3)];
    const output = new OutputPass();
    return (drawer) => {
      const late = Object.assign(passOf(drawer, overlay, camera), { clear: false, clearDepth: true });
      // RenderPass clears the depth of whatever target is bound.
      const rebind = { enabled: true, render: (_, __, read) => renderer.setRenderTarget(read) };
      composer.passes = [passOf(drawer, scene, camera), mask, rebind, late, new ClearMaskPass(), output];
      composer.render();
    };
  }),
  'a screen that is drawn from inside the frame, and goes back to null': scripted(
    ({ renderer, scene, camera, add }) => {
      const [target, eye] = [
        new THREE.WebGLRenderTarget(48, 48),
        new THREE.PerspectiveCamera(40, 1, 20, 900),
      ];
      const elsewhere = new THREE.Scene().add(
        ball(new THREE.MeshNormalMaterial(), 20).translateZ(-90),
        wall(0x802020, -99, 99),
      );
      const screen = add(plate(new THREE.MeshBasicMaterial({ map: target.texture }), 1.5), 1, -0.8, 0.5);
      return (drawer) => {
        screen.onBeforeRender = () => {
          renderer.setRenderTarget(target);
          drawer.render(elsewhere, eye);
          renderer.setRenderTarget(null);
        };
        drawer.render(scene, camera);
      };
    },
  ),
  'a render into the same canvas from inside the frame': scripted(({ renderer, scene, camera }) => {
    const guest = wall(0xffff00, 0.4, 1.5).translateX(0.8);
    return (drawer) => {
      scene.children.at(-1).onAfterRender = () => {
        renderer.autoClear = false;
        drawer.render(guest, camera);
        renderer.autoClear = true;
      };
      drawer.render(scene, camera);
    };
  }),
  'a mirror and a refractor, with clears by hand': scripted(({ renderer, scene, camera, add }) => {
    const options = { textureWidth: 128, textureHeight: 128, multisample: 0 };
    add(new Reflector(new THREE.PlaneGeometry(2, 2, 4, 4), options), -1.4, -1, -1.2).rotateY(0.4);
    add(refractor(), 0.8, 0.6, 2);
    renderer.autoClear = false;
    return (drawer) => (renderer.clear(), drawer.render(scene, camera));
  }),
  'a cube camera inside the frame': around(({ add, scene }) => {
    const eye = add(new THREE.CubeCamera(0.9, 50, new THREE.WebGLCubeRenderTarget(32)));
    const chrome = ball(new THREE.MeshBasicMaterial({ envMap: eye.renderTarget.texture }), 0.8);
    chrome.onBeforeRender = (renderer) => {
      chrome.visible = false;
      eye.update(renderer, scene);
      chrome.visible = true;
    };
    return chrome;
  }),
  'MSAA with lens flares, which copy the framebuffer': around(
    ({ add }) => {
      for (const [x, z] of [
        [1.5, 0],
        [0, -1.3],
      ])
        add(new Lensflare(), x, -0.2, z).addElement(new LensflareElement(checks(), 20));
      return ball(lambert(0x40c060));
    },
    { antialias: true },
  ),
  'several textures, one of them a layer': scripted(({ renderer, scene, camera }) => {
    const [pair, stack] = [
      new THREE.WebGLRenderTarget(64, 64, { count: 2 }),
      new THREE.WebGLArrayRenderTarget(64, 64, 3),
    ];
    const both = new THREE.ShaderMaterial({
      glslVersion: THREE.GLSL3,
      vertexShader: `out vec3 n; void main() { n = normal + modelMatrix[3].xyz; gl_Position = ${PROJECTED}; }`,
      fragmentShader:
        'in vec3 n; layout(location = 0) out vec4 a; layout(location = 1) out vec4 b; void main() { a = vec4(1); b = vec4(abs(n), 1); }',
    });
    const mixed = Object.assign(custom(0, 'void main() { gl_Position = vec4(position, 1.0); }'), {
      uniforms: { pair: { value: pair.textures[1] }, stack: { value: stack.texture } },
      fragmentShader: `uniform sampler2D pair; uniform highp sampler2DArray stack; void main() { vec2 at = gl_FragCoord.xy / 128.0;
        gl_FragColor = 0.5 * (texture(pair, at) + texture(stack, vec3(at, 2))); }`,
    });
    const quad = Object.assign(plate(mixed), { frustumCulled: false });
    return (drawer) => {
      for (const [target, layer, material] of [
        [pair, 0, both],
        [stack, 2, null],
      ]) {
        scene.overrideMaterial = material;
        renderer.setRenderTarget(target, layer);
        drawer.render(scene, camera);
      }
      renderer.setRenderTarget(null);
      renderer.render(quad, camera);
    };
  }),
  'an integer target': scripted(({ renderer, scene, camera }) => {
    const target = new THREE.WebGLRenderTarget(128, 128, {
      type: THREE.IntType,
      format: THREE.RGBAIntegerFormat,
      internalFormat: 'RGBA32I',
      minFilter: THREE.NearestFilter,
      magFilter: THREE.NearestFilter,
    });
    scene.overrideMaterial = new THREE.ShaderMaterial({
      glslVersion: THREE.GLSL3,
      vertexShader: `flat out int label; void main() { label = 9 + int(4.0 * modelMatrix[3].z); gl_Position = ${PROJECTED}; }`,
      fragmentShader: 'flat in int label; out highp ivec4 id; void main() { id = ivec4(label); }',
    });
    const labels = Object.assign(custom(0, 'void main() { gl_Position = vec4(position, 1.0); }'), {
      uniforms: { ids: { value: target.texture } },
      fragmentShader:
        'uniform highp isampler2D ids; void main() { gl_FragColor = vec4(texelFetch(ids, ivec2(gl_FragCoord.xy), 0)) / 16.0; }',
    });
    const quad = Object.assign(plate(labels), { frustumCulled: false });
    return (drawer) => {
      renderer.setRenderTarget(target);
      drawer.render(scene, camera);
      renderer.setRenderTarget(null);
      renderer.render(quad, camera);
    };
  }),
  'a stereo eye, whose near and far fields are not its own': scripted(({ scene, camera }) => {
    const eyes = new THREE.StereoCamera();
    Object.assign(eyes.cameraL, { near: 5.5, far: 6 });
    return (drawer) => (camera.updateMatrixWorld(), eyes.update(camera), drawer.render(scene, eyes.cameraL));
  }),
  'an oblique near plane through the ball': around(({ camera }) => {
    camera.projectionMatrix.elements[2] = 0.3;
    camera.projectionMatrix.elements[14] = -10.4;
    return ball(lambert(0x40c060, { side: THREE.DoubleSide }));
  }),
  'a bare Camera with its view folded into its projection': scripted(({ scene, camera }) => {
    const bare = new THREE.Camera();
    camera.updateMatrixWorld();
    bare.projectionMatrix
      .multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse)
      .multiply(new THREE.Matrix4().makeRotationY(0.2));
    return (drawer) => drawer.render(scene, bare);
  }),
  'an override material that moves vertices, and a face left out': scripted(({ scene, add }) => {
    const look = lambert(0xffffff);
    add(new THREE.Mesh(new THREE.BoxGeometry(), [look, look, null, look, look, look]), 1, -1, 0);
    scene.overrideMaterial = Object.assign(
      custom(
        0,
        `varying vec3 at; void main() { at = position + modelMatrix[3].xyz; gl_Position = ${PROJECTED.replace('position', 'position * vec3(1, 1, 1.5)')}; }`,
      ),
      { fragmentShader: 'varying vec3 at; void main() { gl_FragColor = vec4(0.5 + 0.3 * at, 1.0); }' },
    );
  }),
  'a z pulled forward by a share of w': withOwnZ('gl_Position = clip; gl_Position.z -= 0.1 * clip.w;'),
  'a z pushed back by a constant': withOwnZ('gl_Position = clip + vec4(0, 0, 0.45, 0);'),
  'a z on the near plane': withOwnZ('gl_Position = vec4(clip.xy, -0.999999 * clip.w, clip.w);'),
  'a z beyond the far plane': withOwnZ(
    'gl_Position = vec4(clip.xy, clip.w * (position.x > 0.0 ? 1.01 : 0.84), clip.w);',
  ),
  'a global variable that main changes': around(() =>
    ball(
      custom(
        0x40c060,
        `float size = 0.5; void main() { size += 0.4; vec4 clip = ${PROJECTED.replace('position', 'size * position')}; gl_Position = clip; }`,
      ),
    ),
  ),
  'a material that writes gl_FragDepth, added by onBeforeCompile': around(() => {
    const material = lambert(0x40c060);
    material.onBeforeCompile = (shader) =>
      (shader.fragmentShader = shader.fragmentShader.replace(
        /\}\s*$/,
        'gl_FragDepth = gl_FragCoord.z + (gl_FragCoord.x > 64.0 ? 0.05 : -0.05); }',
      ));
    return ball(material);
  }),
  'a material that reads gl_FragCoord.z': around(() =>
    ball(
      Object.assign(custom(0), {
        fragmentShader: 'void main() { gl_FragColor = vec4(vec3(30.0 * (gl_FragCoord.z - 0.895)), 1.0); }',
      }),
    ),
  ),
  'a pre-pass, then EqualDepth through onBeforeCompile': around(({ add }) => {
    const look = new THREE.MeshNormalMaterial({
      depthFunc: THREE.EqualDepth,
      transparent: true,
      opacity: 0.6,
    });
    look.onBeforeCompile = (shader) => (shader.vertexShader += '// edited');
    add(ball(look));
    return ball(new THREE.MeshBasicMaterial({ colorWrite: false }));
  }),
};
