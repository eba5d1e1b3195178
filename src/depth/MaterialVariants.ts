import { Material, type ShaderMaterial, type WebGLRenderer } from 'three';
import { patchShader, pinsToFarPlane, withoutComments } from './patchShader.js';
import type { ShaderPatch } from './Strategy.js';
import { describe, type Warnings } from './Warnings.js';

type Uniforms = ShaderMaterial['uniforms'];

/** A material's variants, and what is known of its shaders. */
export interface Family {
  readonly variants: Map<ShaderPatch, Material>;
  /** One set of uniforms for all variants, so a handle kept by `onBeforeCompile` reaches them all. */
  uniforms?: Uniforms;
  stockUniforms?: Uniforms;
  version: number;
  atFarPlane: boolean;
  readonly release: () => void;
}

/**
 * Patched twins of the user's materials. A twin inherits from its material, so it follows every later
 * change, while three.js keeps a separate program for it. The material itself gains only a listener.
 */
export class MaterialVariants {
  private readonly families = new WeakMap<Material, Family>();
  private readonly known = new Set<WeakRef<Family>>();

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly warnings: Warnings,
  ) {}

  familyOf(material: Material): Family {
    const family = this.families.get(material) ?? this.adopt(material);
    if (family.version !== material.version) {
      family.version = material.version;
      const { vertexShader } = material as Partial<ShaderMaterial>;
      family.atFarPlane = vertexShader !== undefined && pinsToFarPlane(vertexShader);
    }
    return family;
  }

  variant(material: Material, family: Family, patch: ShaderPatch): Material {
    if (material.onBeforeCompile !== Material.prototype.onBeforeCompile) {
      // A plain renderer.render may have compiled the material since, and moved the user's handle.
      const { uniforms } = this.compiled(material);
      if (uniforms && uniforms !== family.stockUniforms) {
        family.uniforms = family.stockUniforms = uniforms;
        for (const twin of family.variants.values()) {
          if (this.compiled(twin).uniforms) this.compiled(twin).uniforms = uniforms;
        }
      }
    }
    return family.variants.get(patch) ?? this.createVariant(material, family, patch);
  }

  dispose(): void {
    for (const reference of this.known) reference.deref()?.release();
    this.known.clear();
  }

  private compiled(material: Material): { uniforms?: Uniforms } {
    return this.renderer.properties.get(material) as { uniforms?: Uniforms };
  }

  private adopt(material: Material): Family {
    const family: Family = {
      variants: new Map(),
      version: -1,
      atFarPlane: false,
      release: () => {
        for (const twin of family.variants.values()) twin.dispatchEvent({ type: 'dispose' });
        material.removeEventListener('dispose', family.release);
        this.families.delete(material);
        this.known.delete(reference);
      },
    };
    const reference = new WeakRef(family);
    material.addEventListener('dispose', family.release);
    this.families.set(material, family);
    this.known.add(reference);
    return family;
  }

  private createVariant(material: Material, family: Family, patch: ShaderPatch): Material {
    const twin = Object.create(material) as Material;
    // Accessors must run on the material itself, which may keep their values in private fields.
    const forward = (key: string) =>
      Object.defineProperty(twin, key, {
        configurable: true,
        get: () => Reflect.get(material, key),
        set: (value) => Reflect.set(material, key, value),
      });
    for (let level = material; level !== Object.prototype; level = Object.getPrototypeOf(level)) {
      for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
        if (get) forward(key);
      }
    }
    forward('uniformsNeedUpdate');
    const onBeforeCompile: Material['onBeforeCompile'] = (shader, renderer) => {
      const { isShaderMaterial } = material as ShaderMaterial;
      if (!isShaderMaterial) shader.uniforms = family.uniforms ?? shader.uniforms;
      const stockVertexShader = shader.vertexShader;
      material.onBeforeCompile(shader, renderer);
      family.uniforms = shader.uniforms;
      const fragment = withoutComments(shader.fragmentShader);
      if (fragment.includes('gl_FragDepth') && !fragment.includes('logDepthBufFC')) {
        this.warnings.once(
          `${describe(material)} writes gl_FragDepth itself, so it sorts correctly only under "standard". ` +
            'Remove that write, or draw it in a pass of its own.',
        );
      }
      const isBuiltIn = !isShaderMaterial && shader.vertexShader === stockVertexShader;
      patchShader(shader, patch, !isBuiltIn && !family.atFarPlane);
    };
    Object.defineProperties(twin, {
      _listeners: { value: {} },
      onBeforeCompile: { value: onBeforeCompile },
      customProgramCacheKey: { value: () => `${material.customProgramCacheKey()}|${patch.key}` },
    });
    family.variants.set(patch, twin);
    return twin;
  }
}
