import type { Material, ShaderMaterial, WebGLProgram as ThreeProgram, WebGLRenderer } from 'three';
import { patchShader } from '../shaders/patchShader.js';
import type { ShaderPatch } from '../shaders/ShaderPatch.js';
import { isInUse } from './callbacks.js';
import type { DrawCall } from './DrawCall.js';
import { forwardTo, sourceOf } from './forwardTo.js';
import type { ShaderEdit } from './shaderSource.js';
import { unknownInternal } from './version.js';

type Uniforms = ShaderMaterial['uniforms'];

/** The part of `renderer.properties.get(material)` that we use. */
interface MaterialProperties {
  uniforms?: Uniforms;
  currentProgram: ThreeProgram;
  needsLights?: boolean;
  lightsStateVersion?: number;
  /** For a point light's depth material. */
  light?: unknown;
}

/** A `lightsStateVersion` that matches none, so that three.js points the light uniforms at the current lights again. */
const STALE_LIGHTS = -1;

/** `patchShader` would take any of these for false if it were missing. */
const SHADER_FIELDS = ['isRawShaderMaterial', 'glslVersion', 'logarithmicDepthBuffer'];

/** What is to be changed in a material's shaders. */
interface Changes {
  /** The strategy's patch, and the one to use instead if the material writes its own depth. Null for stock depth. */
  readonly patch: ShaderPatch | null;
  readonly perPixelPatch: ShaderPatch | null;
  readonly edit: ShaderEdit | null;
}

/** One of the user's materials, and all that are derived from it. */
interface MaterialFamily {
  readonly derived: DerivedMaterial[];
  /** One set of uniforms for all of them, so that a reference kept by `onBeforeCompile` reaches them all. */
  uniforms?: Uniforms;
  /** Those that three.js last compiled the user's material itself with. */
  stockUniforms?: Uniforms;
  readonly release: () => void;
}

/**
 * A user's material with patched shaders. three.js keeps programs for each material object, so this has an
 * object of its own, which forwards to the user's and so follows every later change to it.
 */
export class DerivedMaterial {
  readonly patch: ShaderPatch | null;
  readonly edit: ShaderEdit | null;
  readonly material: Material;
  readonly properties: MaterialProperties;
  /** The patch that it got. Known once it is compiled, since `onBeforeCompile` may add a write of depth. */
  appliedPatch: ShaderPatch | null;
  /** The lights that its uniforms pointed at when it was last drawn. */
  private lastLights: unknown;
  private readonly hasNodes: boolean;

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly source: Material,
    { patch, perPixelPatch, edit }: Changes,
    readonly family: MaterialFamily,
  ) {
    this.patch = this.appliedPatch = patch;
    this.edit = edit;
    this.hasNodes = isNodeMaterial(source);
    this.material = forwardTo<Material & { _listeners?: object }>(source, {
      // WebGLNodesHandler builds uniforms for each program, and keeps them on the material.
      ...(this.hasNodes && { uniformsGroups: [], _latestBuilder: undefined }),
      // Its own, so that it can be disposed of without the user's.
      _listeners: {},
      // Depth cannot be better than the matrices, and a uniform must have one precision in both stages.
      precision: 'highp',
      customProgramCacheKey: () => `${source.customProgramCacheKey()}|${patch?.key}|${edit?.key}`,
      onBeforeCompile: (shader) => {
        const bringsUniforms = this.hasNodes || (source as ShaderMaterial).isShaderMaterial;
        if (!bringsUniforms) shader.uniforms = family.uniforms ?? shader.uniforms;
        source.onBeforeCompile(shader, renderer);
        family.uniforms = shader.uniforms;
        edit?.edit(shader);
        if (!patch || !perPixelPatch) return;
        const missing = SHADER_FIELDS.find((name) => !(name in shader));
        if (missing) throw unknownInternal(`${missing} in what onBeforeCompile is given`, renderer);
        this.appliedPatch = patchShader(shader, patch, perPixelPatch);
      },
    });
    this.properties = propertiesOf(renderer, this.material);
  }

  /** A node material gets each object's matrices in its `onBeforeRender`, which three.js has called only for the user's. */
  prepareFor({ scene, camera, geometry, object, group }: DrawCall): void {
    if (!this.hasNodes) return;
    this.material.onBeforeRender(this.renderer, scene, camera, geometry, object, group as never);
  }

  /** The GL program that three.js last bound for it. */
  get program(): WebGLProgram {
    return this.properties.currentProgram.program as WebGLProgram;
  }

  /*
   * A nested render has lights of its own, and three.js points a material's uniforms at them. Materials that
   * share their uniforms do not notice when another has done that, so these two tell them.
   */

  refreshLightsIfMoved(): void {
    if (this.lastLights !== this.lights) this.properties.lightsStateVersion = STALE_LIGHTS;
  }

  recordLights(): void {
    if (this.lastLights === this.lights) return;
    this.lastLights = this.lights;
    const stock = propertiesOf(this.renderer, this.source);
    if (stock.uniforms === this.properties.uniforms) stock.lightsStateVersion = STALE_LIGHTS;
  }

  /** Each set of lights has its own array for the ambient colour, which serves to tell them apart. */
  private get lights(): unknown {
    const { needsLights, uniforms } = this.properties;
    return needsLights ? uniforms?.ambientLightColor?.value : undefined;
  }
}

/** By its value, since the `in` operator does not see through `forwardTo`. */
export const isNodeMaterial = (material: Material) =>
  (material as { isNodeMaterial?: boolean }).isNodeMaterial === true;

const propertiesOf = (renderer: WebGLRenderer, material: Material) =>
  renderer.properties.get(material) as MaterialProperties;

/** Makes derived materials when they are first drawn, and frees them with the user's, which gains only a listener. */
export class DerivedMaterials {
  /**
   * For each of the user's materials, the derived one that was last asked for. It nearly always is again, and among
   * thousands of materials every further object on the way to it is a miss in the processor's cache.
   */
  private readonly latest = new WeakMap<Material, DerivedMaterial>();
  /** For `dispose`, since a WeakMap cannot be listed. */
  private readonly families = new Set<WeakRef<MaterialFamily>>();

  constructor(private readonly renderer: WebGLRenderer) {}

  get(
    material: Material,
    patch: ShaderPatch | null,
    perPixelPatch: ShaderPatch | null,
    edit: ShaderEdit | null,
  ): DerivedMaterial {
    let derived = this.latest.get(material);
    if (derived?.patch !== patch || derived.edit !== edit) {
      derived = this.findOrDerive(material, { patch, perPixelPatch, edit }, derived?.family);
      this.latest.set(material, derived);
    }
    if (isInUse(material.onBeforeCompile)) this.followStockUniforms(material, derived.family);
    derived.refreshLightsIfMoved();
    return derived;
  }

  /** A material with an edit, and stock depth. */
  edited(material: Material, edit: ShaderEdit): DerivedMaterial {
    const derived = this.get(material, null, null, edit);
    derived.properties.light = propertiesOf(this.renderer, material).light;
    return derived;
  }

  withEdit(material: Material, edit: ShaderEdit): Material {
    return this.edited(material, edit).material;
  }

  dispose(): void {
    for (const reference of this.families) reference.deref()?.release();
    this.families.clear();
  }

  private findOrDerive(material: Material, changes: Changes, family = this.addFamily(material)) {
    let derived = family.derived.find(({ patch, edit }) => patch === changes.patch && edit === changes.edit);
    if (!derived)
      family.derived.push((derived = new DerivedMaterial(this.renderer, material, changes, family)));
    return derived;
  }

  /** A plain `renderer.render` may have run `onBeforeCompile` again, and left the user holding other uniforms. */
  private followStockUniforms(material: Material, family: MaterialFamily): void {
    const { uniforms } = propertiesOf(this.renderer, material);
    if (!uniforms || uniforms === family.stockUniforms) return;
    family.uniforms = family.stockUniforms = uniforms;
    for (const { properties } of family.derived) if (properties.uniforms) properties.uniforms = uniforms;
  }

  private addFamily(material: Material): MaterialFamily {
    const family: MaterialFamily = {
      derived: [],
      release: () => {
        for (const derived of family.derived) derived.material.dispatchEvent({ type: 'dispose' });
        material.removeEventListener('dispose', family.release);
        this.latest.delete(material);
        this.families.delete(reference);
      },
    };
    const reference = new WeakRef(family);
    material.addEventListener('dispose', family.release);
    if (!('_listeners' in sourceOf(material)))
      throw unknownInternal("a material's _listeners", this.renderer);
    this.families.add(reference);
    return family;
  }
}
