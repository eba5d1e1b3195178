import * as THREE from 'three';
import { Line2 } from 'three/addons/lines/Line2.js';
import { LineGeometry } from 'three/addons/lines/LineGeometry.js';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { Reflector } from 'three/addons/objects/Reflector.js';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { DepthPass, DepthRenderer } from '../../../dist/lib/index.js';
import { PASS_CASES } from './passCases.js';
import { around, ball, checks, lambert, sandwich, showing } from './props.js';
import { custom, plate, SIDE } from './rig.js';

const withMaterial = (make) => around((set) => ball(make(set)));

function raw(glslVersion) {
  const [input, output, read, result] = glslVersion
    ? ['in', 'out', 'in', 'colour']
    : ['attribute', 'varying', 'varying', 'gl_FragColor'];
  const sampler = glslVersion ? 'map' : 'texture';
  return new THREE.RawShaderMaterial({
    glslVersion,
    uniforms: { [sampler]: { value: checks() } },
    vertexShader: `precision mediump float; // uniform mat4 viewMatrix;
      uniform highp mat4 modelViewMatrix, projectionMatrix; ${input} highp vec3 position; ${input} vec2 uv; ${output} vec2 at;
      void main(void) { at = uv; gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); return; }`,
    fragmentShader: `precision mediump float; uniform sampler2D ${sampler}; ${read} vec2 at; ${glslVersion ? 'out vec4 colour;' : ''}
      void main() { ${result} = ${glslVersion ? 'texture' : 'texture2D'}(${sampler}, at); }`,
  });
}

function intoTarget(options, pick, expression) {
  return {
    build(set) {
      sandwich(set, ball(lambert(0x40c060)));
      const target = new THREE.WebGLRenderTarget(96, 80, options());
      const show = showing(set.renderer, expression);
      return (drawer) => {
        set.renderer.setRenderTarget(target);
        set.renderer.clear();
        drawer.render(set.scene, set.camera);
        if (set.renderer.getRenderTarget() !== target)
          throw new Error('The render target was not given back.');
        show(pick(target));
      };
    },
  };
}

function shadows(makeLight, type = THREE.PCFShadowMap) {
  return around(({ renderer, scene, add }) => {
    Object.assign(renderer.shadowMap, { enabled: true, type });
    Object.assign(add(makeLight(), 1.5, 2, 3), { castShadow: true });
    const wall = new THREE.Mesh(new THREE.PlaneGeometry(3.6, 3.6, 8, 8), lambert(0xffffff));
    wall.position.z = -1.3;
    scene.add(Object.assign(wall, { receiveShadow: true }));
    return Object.assign(ball(lambert(0x40c060), 0.7), { castShadow: true });
  });
}

const withBackground = (make) =>
  around(({ scene }) => {
    scene.background = make();
    return ball(lambert(0x40c060));
  });

function cubeTexture() {
  const cube = new THREE.CubeTexture(Array.from({ length: 6 }, checks));
  return Object.assign(cube, { needsUpdate: true });
}

const BUILT_IN = [
  'MeshBasicMaterial',
  'MeshLambertMaterial',
  'MeshPhongMaterial',
  'MeshToonMaterial',
  'MeshStandardMaterial',
  'MeshPhysicalMaterial',
  'MeshMatcapMaterial',
  'MeshNormalMaterial',
  'MeshDepthMaterial',
];

/** Scenes on which stock three.js is right. `build` may return its own way to draw a frame. */
export const CASES = {
  ...PASS_CASES,
  ...Object.fromEntries(BUILT_IN.map((name) => [name, withMaterial(() => new THREE[name]())])),
  ShadowMaterial: {
    build(set) {
      shadows(() => new THREE.DirectionalLight()).build(set);
      set.scene.children.find((child) => child.receiveShadow).material = new THREE.ShadowMaterial({
        opacity: 0.6,
      });
    },
  },
  transmission: withMaterial(
    () => new THREE.MeshPhysicalMaterial({ transmission: 1, roughness: 0, thickness: 0.5 }),
  ),
  'fog and highlights': withMaterial(({ scene }) => {
    scene.fog = new THREE.Fog(0x8899aa, 4, 9);
    return new THREE.MeshPhongMaterial({ color: 0x40c060, shininess: 60, specular: 0xffffff });
  }),
  'an environment map': withMaterial(({ scene }) => {
    const data = Uint8Array.from({ length: 4 * 128 * 64 }, (_, i) =>
      i % 4 === 3 ? 255 : ((i >> 2) * (1 + (i % 4)) * 2) % 256,
    );
    scene.environment = Object.assign(new THREE.DataTexture(data, 128, 64), {
      mapping: THREE.EquirectangularReflectionMapping,
      needsUpdate: true,
    });
    return new THREE.MeshStandardMaterial({ metalness: 1, roughness: 0.2 });
  }),
  'clipping planes and wireframe': withMaterial(({ renderer }) => {
    renderer.localClippingEnabled = true;
    return lambert(0xffffff, {
      wireframe: true,
      clippingPlanes: [new THREE.Plane(new THREE.Vector3(0, 0, 1), -0.4)],
    });
  }),
  'ShaderMaterial with no depth chunk (three.js #6427)': withMaterial(() => custom(0x40c060)),
  'ShaderMaterial that moves its vertices out of bounds': around(() =>
    plate(
      custom(
        0x40c060,
        'void main() { gl_Position = projectionMatrix * viewMatrix * modelMatrix * vec4(position.xy, 1.1, 1.0); }',
      ),
    ),
  ),
  'ShaderMaterial pinned to the far plane': around(({ add }) => {
    const sky = custom(
      0x604080,
      'void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); gl_Position.z = gl_Position.w; }',
    );
    Object.assign(add(plate(sky, 3), 0, 0, 3), { renderOrder: 5 });
    return ball(lambert(0x40c060));
  }),
  'ShaderMaterial in screen space': around(({ add }) => {
    Object.assign(
      add(plate(custom(0x604080, 'void main() { gl_Position = vec4(position.xy, 0.995, 1.0); }'))),
      { renderOrder: 5, frustumCulled: false },
    );
    return ball(lambert(0x40c060));
  }),
  'RawShaderMaterial in GLSL 1': withMaterial(() => raw(null)),
  'RawShaderMaterial in GLSL 3': withMaterial(() => raw(THREE.GLSL3)),
  'onBeforeCompile, with a uniform changed through its handle': {
    build(set) {
      const material = lambert(0x40c060);
      let handle;
      material.onBeforeCompile = (shader) => {
        handle = Object.assign(shader.uniforms, { swell: { value: 0 } });
        shader.vertexShader = `uniform float swell;\n${shader.vertexShader.replace('#include <begin_vertex>', 'vec3 transformed = position * (1.0 + swell);')}`;
      };
      sandwich(set, ball(material, 0.6));
      return (drawer) => {
        drawer.render(set.scene, set.camera);
        handle.swell.value = 0.9;
        drawer.render(set.scene, set.camera);
        handle.swell.value = 0;
      };
    },
  },
  'materials shared, changed and added later': {
    build(set) {
      const shared = lambert(0x40c060);
      sandwich(set, ball(shared, 0.7));
      set.add(ball(shared, 0.2), 0.4, -0.4, 4);
      return (drawer) => {
        Object.assign(shared, { map: null, needsUpdate: true }).color.set(0x000000);
        drawer.render(set.scene, set.camera);
        Object.assign(shared, { map: checks(), needsUpdate: true }).color.set(0xffffff);
        const late = set.add(ball(new THREE.MeshNormalMaterial(), 0.5), 1.3, 1, 0);
        drawer.render(set.scene, set.camera);
        late.removeFromParent();
      };
    },
  },
  'several materials on one mesh': around(
    () =>
      new THREE.Mesh(
        new THREE.BoxGeometry(1.5, 1.5, 1.5, 6, 6, 6).rotateY(0.5).rotateX(0.5),
        [1, 2, 3, 4, 5, 6].map((k) => lambert(0x204060 * k)),
      ),
  ),
  'geometry that moves after its first frame': {
    build(set) {
      const { geometry } = sandwich(set, plate(0x40c060));
      return (drawer) => {
        for (const z of [-1, 1]) {
          drawer.render(set.scene, set.camera);
          geometry.attributes.position.array.forEach((_, i, array) => i % 3 === 2 && (array[i] = z));
          geometry.attributes.position.needsUpdate = true;
        }
        drawer.render(set.scene, set.camera);
      };
    },
  },
  InstancedMesh: around(() => {
    const mesh = new THREE.InstancedMesh(new THREE.SphereGeometry(0.4, 16, 12), lambert(0x40c060), 5);
    for (let i = 0; i < 5; i++)
      mesh.setMatrixAt(i, new THREE.Matrix4().makeTranslation(0.5 * i - 1, 0.2, 1.1 * i - 2.3));
    return mesh;
  }),
  BatchedMesh: around(() => {
    const mesh = new THREE.BatchedMesh(5, 2000, 6000, lambert(0x40c060));
    const shape = mesh.addGeometry(new THREE.SphereGeometry(0.4, 16, 12));
    for (let i = 0; i < 5; i++)
      mesh.setMatrixAt(
        mesh.addInstance(shape),
        new THREE.Matrix4().makeTranslation(0.5 * i - 1, 0.2, 1.1 * i - 2.3),
      );
    return mesh;
  }),
  SkinnedMesh: around(() => {
    const geometry = new THREE.SphereGeometry(0.6, 16, 12);
    const { count } = geometry.attributes.position;
    geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(new Uint16Array(4 * count), 4));
    geometry.setAttribute(
      'skinWeight',
      new THREE.BufferAttribute(
        Float32Array.from({ length: 4 * count }, (_, i) => Number(i % 4 === 0)),
        4,
      ),
    );
    const bone = new THREE.Bone();
    const mesh = new THREE.SkinnedMesh(geometry, lambert(0x40c060)).add(bone);
    mesh.bind(new THREE.Skeleton([bone]));
    bone.position.set(-0.3, 0.2, 2.5);
    return mesh;
  }),
  'a morphed mesh': around(() => {
    const geometry = new THREE.SphereGeometry(0.6, 16, 12);
    geometry.morphAttributes.position = [geometry.clone().translate(-0.3, 0.2, 2.5).attributes.position];
    return Object.assign(new THREE.Mesh(geometry, lambert(0x40c060)), { morphTargetInfluences: [1] });
  }),
  'sprites (three.js #5133)': around(({ add }) => {
    add(
      new THREE.Sprite(new THREE.SpriteMaterial({ color: 0xffff00, sizeAttenuation: false })),
      -0.8,
      0,
      0.5,
    ).scale.setScalar(0.2);
    return new THREE.Sprite(new THREE.SpriteMaterial({ map: checks() })).translateX(0.3);
  }),
  points: around(
    () =>
      new THREE.Points(
        new THREE.SphereGeometry(1.2, 10, 8),
        new THREE.PointsMaterial({ size: 0.3, color: 0x40c060 }),
      ),
  ),
  'a lone point, and a plate, stored far from their origins': around(({ add }) => {
    add(
      new THREE.Points(
        new THREE.BufferGeometry().setFromPoints([new THREE.Vector3(0, 0, 3e3)]),
        new THREE.PointsMaterial({ size: 0.5 }),
      ),
      0.3,
      -0.3,
      3.7 - 3e3,
    );
    const far = plate(0x40c060);
    far.geometry.translate(0, 0, -4096);
    return new THREE.Group().add(far.translateZ(4096));
  }),
  lines: around(() => {
    const geometry = new THREE.WireframeGeometry(new THREE.SphereGeometry(1.2, 10, 8));
    const dashed = new THREE.LineSegments(
      geometry,
      new THREE.LineDashedMaterial({ dashSize: 0.2, gapSize: 0.1 }),
    ).computeLineDistances();
    return new THREE.LineLoop(
      new THREE.TorusGeometry(0.6, 0.2, 4, 8),
      new THREE.LineBasicMaterial({ color: 0x40c060 }),
    ).add(dashed);
  }),
  'fat lines': around(
    () =>
      new Line2(
        new LineGeometry().setPositions([-2, 0.6, 0, 0, 0.4, 0.5, 1.5, -1, 0]),
        new LineMaterial({ linewidth: 9, color: 0x40c060 }),
      ),
  ),
  transparency: around(({ add }) => {
    add(
      plate(
        new THREE.MeshBasicMaterial({
          color: 0xffff00,
          blending: THREE.AdditiveBlending,
          transparent: true,
          depthWrite: false,
        }),
      ),
      0.8,
      -0.6,
      1.2,
    );
    return ball(lambert(0x40c060, { transparent: true, opacity: 0.5, side: THREE.DoubleSide }));
  }),
  'a transparent canvas': around(() => ball(lambert(0x40c060, { transparent: true, opacity: 0.5 })), {
    alpha: true,
  }),
  'a depth test of its own': around(({ add }) => {
    Object.assign(
      add(
        plate(
          new THREE.MeshBasicMaterial({ color: 0xffff00, depthFunc: THREE.GreaterDepth, depthWrite: false }),
          1.5,
        ),
        0.6,
        -0.6,
        -1.2,
      ),
      { renderOrder: 3 },
    );
    return ball(lambert(0x40c060));
  }),
  'polygonOffset (three.js #18807, #19551)': around(() => {
    const decal = (color, sign, x) => {
      const material = new THREE.MeshBasicMaterial({
        color,
        polygonOffset: true,
        polygonOffsetFactor: sign,
        polygonOffsetUnits: sign,
      });
      // Each is drawn at the moment at which it would lose, or win, without its offset.
      return Object.assign(plate(material, 0.9).translateX(x), { renderOrder: sign / 2 });
    };
    const group = new THREE.Object3D();
    for (const tilt of [0, 0.25]) {
      const base = plate(0x40c060).add(decal(0xffffff, -1, -0.5), decal(0x000000, 1, 0.5));
      base.scale.y = 0.5;
      group.add(
        base
          .translateY(tilt ? -1.2 : 0)
          .translateX(0.6)
          .rotateX(-tilt),
      );
    }
    return group;
  }),
  'a stencil mask': around(
    ({ add }) => {
      const mask = new THREE.MeshBasicMaterial({
        colorWrite: false,
        depthWrite: false,
        stencilWrite: true,
        stencilRef: 1,
        stencilZPass: THREE.ReplaceStencilOp,
      });
      Object.assign(add(plate(mask, 1), 0.3, 0, 1.2), { renderOrder: -2 });
      return ball(
        lambert(0x40c060, { stencilWrite: true, stencilRef: 1, stencilFunc: THREE.EqualStencilFunc }),
      );
    },
    { stencil: true },
  ),
  'an orthographic camera': {
    build(set) {
      sandwich(set, ball(lambert(0x40c060)));
      const camera = new THREE.OrthographicCamera(-2.5, 2.5, 2.5, -2.5, -10, 10);
      return (drawer) => drawer.render(set.scene, camera);
    },
  },
  'a view offset and zoom': around(({ camera }) => {
    camera.zoom = 1.2;
    camera.setViewOffset(200, 200, 20, 30, 150, 150);
    return ball(lambert(0x40c060));
  }),
  'directional shadows (three.js #30808)': shadows(() => new THREE.DirectionalLight()),
  'spot shadows, variance': shadows(() => new THREE.SpotLight(0xffffff, 30), THREE.VSMShadowMap),
  'point shadows': shadows(() => new THREE.PointLight(0xffffff, 30)),
  'a mirror, which renders from inside the frame': around(({ add }) => {
    add(
      new Reflector(new THREE.PlaneGeometry(3, 3, 8, 8), {
        textureWidth: 128,
        textureHeight: 128,
        multisample: 0,
      }),
      0.6,
      -0.5,
      -1.2,
    ).rotateY(-0.1);
    return ball(lambert(0x40c060), 0.7);
  }),
  'a colour background': withBackground(() => new THREE.Color(0x336699)),
  'a texture background': withBackground(checks),
  'a cube background': withBackground(cubeTexture),
  'a clear colour': around(({ renderer }) => (renderer.setClearColor(0x805020), ball(lambert(0x40c060)))),
  'tone mapping': around(({ renderer, add }) => {
    Object.assign(renderer, { toneMapping: THREE.ACESFilmicToneMapping, toneMappingExposure: 1.7 });
    add(
      plate(
        new THREE.MeshBasicMaterial({ color: 0xffaa00, toneMapped: false, transparent: true, opacity: 0.6 }),
        1,
      ),
      0.8,
      -0.6,
      1.2,
    );
    return ball(lambert(0x40c060));
  }),
  'a linear output colour space': around(
    ({ renderer }) => ((renderer.outputColorSpace = THREE.LinearSRGBColorSpace), ball(lambert(0x40c060))),
  ),
  'a resize and a pixel ratio': {
    build(set) {
      sandwich(set, ball(lambert(0x40c060)));
      return (drawer) => {
        for (const [ratio, width] of [
          [1, 50],
          [1.5, 91],
        ]) {
          set.renderer.setPixelRatio(ratio);
          set.renderer.setSize(width, 77);
          drawer.render(set.scene, set.camera);
        }
      };
    },
  },
  'viewports and scissors': {
    build(set) {
      const { renderer } = set;
      sandwich(set, ball(lambert(0x40c060)));
      return (drawer) => {
        renderer.setScissorTest(true);
        for (const x of [0, SIDE / 2]) {
          renderer.setViewport(x, x / 2, SIDE / 2, SIDE / 2);
          renderer.setScissor(x, 0, SIDE / 2, SIDE);
          renderer.setClearColor(x ? 0x202060 : 0x602020);
          drawer.render(set.scene, set.camera);
        }
      };
    },
  },
  'a second pass without clearing colour': {
    build(set) {
      sandwich(set, ball(lambert(0x40c060)));
      const overlay = new THREE.Scene().add(
        plate(new THREE.MeshBasicMaterial({ color: 0xffff00, transparent: true, opacity: 0.5 })).translateZ(
          -3,
        ),
      );
      set.renderer.autoClear = false;
      return (drawer) => {
        set.renderer.clear();
        drawer.render(set.scene, set.camera);
        set.renderer.clearDepth();
        drawer.render(overlay, set.camera);
      };
    },
  },
  'a stock pass after ours, testing against its depth': {
    build(set) {
      sandwich(set, ball(lambert(0x40c060)));
      const gizmo = plate(0xffff00, 3).translateZ(-1.2);
      set.renderer.autoClear = false;
      return (drawer) => {
        set.renderer.clear();
        drawer.render(set.scene, set.camera);
        set.renderer.render(gizmo, set.camera);
      };
    },
  },
  'MSAA (three.js #22017)': around(() => ball(lambert(0x40c060)), { antialias: true }),
  'a render target': intoTarget(
    () => ({ type: THREE.HalfFloatType }),
    (target) => target.texture,
    'value',
  ),
  'an sRGB render target': intoTarget(
    () => ({ colorSpace: THREE.SRGBColorSpace }),
    (target) => target.texture,
    'value',
  ),
  'a post effect that reads the depth texture (three.js #31998)': intoTarget(
    () => ({ depthTexture: new THREE.DepthTexture() }),
    (target) => target.depthTexture,
    'vec4(vec3(6.0 * (1.0 - value.r)), 1.0)',
  ),
  'an EffectComposer, through DepthPass': {
    build(set) {
      const { renderer, scene, camera } = set;
      sandwich(set, ball(lambert(0x40c060)));
      renderer.toneMapping = THREE.AgXToneMapping;
      const composer = new EffectComposer(renderer);
      const output = new OutputPass();
      return (drawer) => {
        composer.passes = [];
        composer.addPass(
          drawer instanceof DepthRenderer
            ? new DepthPass(drawer, scene, camera)
            : new RenderPass(scene, camera),
        );
        composer.addPass(output);
        composer.render();
      };
    },
  },
  'an EffectComposer, calling render from its own RenderPass': {
    build(set) {
      const { renderer, scene, camera } = set;
      sandwich(set, ball(lambert(0x40c060)));
      const composer = new EffectComposer(renderer);
      const pass = new RenderPass(scene, camera);
      composer.addPass(pass);
      composer.addPass(new OutputPass());
      return (drawer) => {
        pass.render = (_, ...rest) =>
          RenderPass.prototype.render.call(
            pass,
            Object.assign(Object.create(renderer), { render: (...view) => drawer.render(...view) }),
            ...rest,
          );
        composer.render();
      };
    },
  },
};
