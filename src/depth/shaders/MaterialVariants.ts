import {
  Material,
  type MeshStandardMaterial,
  type ShaderMaterial,
  type WebGLProgram,
  type WebGLRenderer,
} from 'three';
import type { ShaderPatch } from '../Strategy.js';
import type { ShaderEdit } from './logShadows.js';
import { patchShader } from './patchShader.js';
import { asCompiled, movesNothing, onlyProjects, writesDepth } from './readShader.js';

type Uniforms = ShaderMaterial['uniforms'];

/** What three.js keeps of a material. */
export interface Compiled {
  uniforms?: Uniforms;
  currentProgram: WebGLProgram;
  lightsStateVersion?: number;
  __version?: number;
  /** Set while the material itself is drawn in its twin's place. */
  isLent?: boolean;
  /** For a point light's depth material. */
  light?: unknown;
  guardedPrograms?: unknown;
}

/** Thrown when three.js sets out to choose a program for a material that is drawn in its twin's place. */
export const NEEDS_TWIN = Symbol('three.js must compile the twin');

/** three.js reads `programs` only when it chooses one, and before it has changed anything. */
const GUARDED_PROGRAMS = {
  get(this: Compiled) {
    if (this.isLent) throw NEEDS_TWIN;
    return this.guardedPrograms;
  },
  set(this: Compiled, programs: unknown) {
    this.guardedPrograms = programs;
  },
};

/** A material under one patch. */
export interface Variant {
  readonly twin: Material;
  readonly compiled: Compiled;
  readonly wanted: ShaderPatch | null;
  readonly edit: ShaderEdit | null;
  /** Known once it is compiled, since `onBeforeCompile` may add a write of depth. */
  applied: ShaderPatch;
  /** The lights that its uniforms were wired to when it was last drawn. */
  lights: unknown;
}

/** A material's variants, and what is known of its shaders. */
interface Family {
  readonly material: Material;
  readonly variants: Variant[];
  /** One set of uniforms for all variants, so a handle kept by `onBeforeCompile` reaches them all. */
  uniforms?: Uniforms;
  stockUniforms?: Uniforms;
  /** The vertex shader that the next two were read from. */
  source?: string;
  onlyProjects: boolean;
  movesNothing: boolean;
  readonly release: () => void;
}

const lightsOf = ({ compiled }: Variant): unknown => compiled.uniforms?.ambientLightColor?.value;

/** Thousands of materials may share one text, which is read once. */
const readings = new Map<string, Pick<Family, 'onlyProjects' | 'movesNothing'>>();

/**
 * Patched twins of the user's materials. A twin is a proxy of its material, so it follows every later
 * change, while three.js keeps a separate program for it. The material itself gains only a listener.
 * A proxy is slow, so once it is compiled the material is drawn in its place, with what three.js keeps of the twin.
 */
export class MaterialVariants {
  private readonly families = new WeakMap<Material, Family>();
  /** three.js sorts opaque objects by material, so most draws find theirs here. */
  private last: Family | null = null;
  private readonly known = new Set<WeakRef<Family>>();

  constructor(private readonly renderer: WebGLRenderer) {}

  /** Whether three.js's own code places the material's vertices, or its own provably or avowedly leaves them in place. */
  readonly keepsBounds = (material: Material): boolean => {
    const isVouched = material.userData.staysInBounds === true;
    const isHooked = material.onBeforeCompile !== Material.prototype.onBeforeCompile;
    if (!(material as ShaderMaterial).isShaderMaterial)
      return isVouched || !(isHooked || (material as MeshStandardMaterial).displacementMap);
    const family = this.familyOf(material);
    const { vertexShader, fragmentShader } = material as ShaderMaterial;
    if (family.source !== vertexShader) {
      let reading = readings.get(vertexShader);
      if (!reading) {
        const vertex = asCompiled(vertexShader);
        if (readings.size > 500) readings.clear();
        readings.set(
          vertexShader,
          (reading = { onlyProjects: onlyProjects(vertex), movesNothing: movesNothing(vertex) }),
        );
      }
      Object.assign(family, reading, { source: vertexShader });
      if (fragmentShader.includes('gl_FragDepth') && writesDepth(asCompiled(fragmentShader)))
        family.onlyProjects = false;
    }
    return family.onlyProjects && (isVouched || (family.movesNothing && !isHooked));
  };

  /** A twin that keeps stock depth. */
  edited(material: Material, edit: ShaderEdit): Material {
    const { twin, compiled } = this.variant(material, null, null, edit);
    compiled.light = this.compiled(material).light;
    return twin;
  }

  variant(
    material: Material,
    wanted: ShaderPatch | null,
    perPixel: ShaderPatch | null,
    edit: ShaderEdit | null,
  ): Variant {
    const family = this.familyOf(material);
    const { variants } = family;
    if (material.onBeforeCompile !== Material.prototype.onBeforeCompile) {
      // A plain renderer.render may have compiled the material since, and moved the user's handle.
      const { uniforms } = this.compiled(material);
      if (uniforms && uniforms !== family.stockUniforms) {
        family.uniforms = family.stockUniforms = uniforms;
        for (const { compiled } of variants) compiled.uniforms &&= uniforms;
      }
    }
    for (let i = 0; i < variants.length; i++) {
      if (variants[i].wanted !== wanted || variants[i].edit !== edit) continue;
      if (variants[i].lights !== lightsOf(variants[i])) variants[i].compiled.lightsStateVersion = -1;
      return variants[i];
    }
    return this.createVariant(material, family, wanted, perPixel, edit);
  }

  /**
   * A nested render has lights of its own, which three.js wires into a material's uniforms. A material and its
   * twins may share those, so each must have them wired again after another has.
   */
  noteLights(material: Material, variant: Variant): void {
    if (variant.lights === lightsOf(variant)) return;
    variant.lights = lightsOf(variant);
    const stock = this.compiled(material);
    if (stock.uniforms === variant.compiled.uniforms) stock.lightsStateVersion = -1;
  }

  dispose(): void {
    for (const reference of this.known) reference.deref()?.release();
    this.known.clear();
  }

  private compiled(material: Material): Compiled {
    return this.renderer.properties.get(material) as Compiled;
  }

  private familyOf(material: Material): Family {
    if (this.last?.material === material) return this.last;
    return (this.last = this.families.get(material) ?? this.adopt(material));
  }

  private adopt(material: Material): Family {
    const family: Family = {
      material,
      variants: [],
      onlyProjects: false,
      movesNothing: false,
      release: () => {
        for (const { twin } of family.variants) twin.dispatchEvent({ type: 'dispose' });
        material.removeEventListener('dispose', family.release);
        this.families.delete(material);
        this.last = null;
        this.known.delete(reference);
      },
    };
    const reference = new WeakRef(family);
    material.addEventListener('dispose', family.release);
    this.families.set(material, family);
    this.known.add(reference);
    return family;
  }

  private createVariant(
    material: Material,
    family: Family,
    wanted: ShaderPatch | null,
    perPixel: ShaderPatch | null,
    edit: ShaderEdit | null,
  ): Variant {
    const onBeforeCompile: Material['onBeforeCompile'] = (shader, renderer) => {
      if (!(material as ShaderMaterial).isShaderMaterial)
        shader.uniforms = family.uniforms ?? shader.uniforms;
      material.onBeforeCompile(shader, renderer);
      family.uniforms = shader.uniforms;
      edit?.edit(shader);
      if (wanted && perPixel) variant.applied = patchShader(shader, wanted, perPixel);
    };
    const own: Record<string | symbol, unknown> = {
      _listeners: {},
      // Depth cannot be better than the matrices, and a uniform must have one precision in both stages.
      precision: 'highp',
      onBeforeCompile,
      customProgramCacheKey: () => `${material.customProgramCacheKey()}|${wanted?.key}|${edit?.key}`,
    };
    // Accessors run on the material itself, which may keep their values in private fields.
    const twin = new Proxy(material, {
      get: (_, key) => (Object.hasOwn(own, key) ? own[key] : Reflect.get(material, key)),
      set: (_, key, value) => Reflect.set(material, key, value),
    });
    const compiled = Object.defineProperty(this.compiled(twin), 'programs', GUARDED_PROGRAMS);
    const variant: Variant = {
      twin,
      wanted,
      edit,
      applied: wanted as ShaderPatch,
      compiled,
      lights: undefined,
    };
    family.variants.push(variant);
    return variant;
  }
}
