/*
 * three.js reads dozens of a material's properties for every draw, and a Proxy makes each read many times
 * slower. So the Proxy here runs only the first time that a property is used, and leaves an accessor for it.
 */

const SOURCE = Symbol('source');

/**
 * These are what three.js reads of the common materials for every draw. An engine makes a read quick for the one name
 * that it meets at a place in the code, so each has a getter written out. A name that is missing here is only slower.
 */
// prettier-ignore
class Forwarder {
  declare readonly [SOURCE]: Record<PropertyKey, unknown>;

  get alphaMap() { return this[SOURCE].alphaMap; }
  get alphaTest() { return this[SOURCE].alphaTest; }
  get aoMap() { return this[SOURCE].aoMap; }
  get bumpMap() { return this[SOURCE].bumpMap; }
  get color() { return this[SOURCE].color; }
  get displacementMap() { return this[SOURCE].displacementMap; }
  get emissive() { return this[SOURCE].emissive; }
  get emissiveIntensity() { return this[SOURCE].emissiveIntensity; }
  get emissiveMap() { return this[SOURCE].emissiveMap; }
  get envMap() { return this[SOURCE].envMap; }
  get envMapIntensity() { return this[SOURCE].envMapIntensity; }
  get fog() { return this[SOURCE].fog; }
  get id() { return this[SOURCE].id; }
  get isLineBasicMaterial() { return this[SOURCE].isLineBasicMaterial; }
  get isLineDashedMaterial() { return this[SOURCE].isLineDashedMaterial; }
  get isMeshBasicMaterial() { return this[SOURCE].isMeshBasicMaterial; }
  get isMeshDepthMaterial() { return this[SOURCE].isMeshDepthMaterial; }
  get isMeshDistanceMaterial() { return this[SOURCE].isMeshDistanceMaterial; }
  get isMeshLambertMaterial() { return this[SOURCE].isMeshLambertMaterial; }
  get isMeshMatcapMaterial() { return this[SOURCE].isMeshMatcapMaterial; }
  get isMeshNormalMaterial() { return this[SOURCE].isMeshNormalMaterial; }
  get isMeshPhongMaterial() { return this[SOURCE].isMeshPhongMaterial; }
  get isMeshPhysicalMaterial() { return this[SOURCE].isMeshPhysicalMaterial; }
  get isMeshStandardMaterial() { return this[SOURCE].isMeshStandardMaterial; }
  get isMeshToonMaterial() { return this[SOURCE].isMeshToonMaterial; }
  get isNodeMaterial() { return this[SOURCE].isNodeMaterial; }
  get isPointsMaterial() { return this[SOURCE].isPointsMaterial; }
  get isShaderMaterial() { return this[SOURCE].isShaderMaterial; }
  get isShadowMaterial() { return this[SOURCE].isShadowMaterial; }
  get isSpriteMaterial() { return this[SOURCE].isSpriteMaterial; }
  get lightMap() { return this[SOURCE].lightMap; }
  get linewidth() { return this[SOURCE].linewidth; }
  get map() { return this[SOURCE].map; }
  get metalness() { return this[SOURCE].metalness; }
  get metalnessMap() { return this[SOURCE].metalnessMap; }
  get normalMap() { return this[SOURCE].normalMap; }
  get opacity() { return this[SOURCE].opacity; }
  get roughness() { return this[SOURCE].roughness; }
  get roughnessMap() { return this[SOURCE].roughnessMap; }
  get shininess() { return this[SOURCE].shininess; }
  get specular() { return this[SOURCE].specular; }
  get specularMap() { return this[SOURCE].specularMap; }
  get toneMapped() { return this[SOURCE].toneMapped; }
  get uniformsGroups() { return this[SOURCE].uniformsGroups; }
  get uniformsNeedUpdate() { return this[SOURCE].uniformsNeedUpdate; }
  get version() { return this[SOURCE].version; }
  get vertexColors() { return this[SOURCE].vertexColors; }
  get wireframe() { return this[SOURCE].wireframe; }
}

const accessors = Forwarder.prototype;

function forwardWrites(key: PropertyKey): void {
  Object.defineProperty(accessors, key, {
    set(this: Forwarder, value: unknown) {
      this[SOURCE][key] = value;
    },
  });
}

function withAccessor(key: PropertyKey): object {
  Object.defineProperty(accessors, key, {
    configurable: true,
    get(this: Forwarder) {
      return this[SOURCE][key];
    },
  });
  forwardWrites(key);
  return accessors;
}

// `material.clone()` goes by the constructor.
withAccessor('constructor');
Object.getOwnPropertyNames(accessors).forEach(forwardWrites);
Object.setPrototypeOf(
  accessors,
  new Proxy(
    {},
    {
      get: (_, key, forwarder) => Reflect.get(withAccessor(key), key, forwarder),
      set: (_, key, value, forwarder) => Reflect.set(withAccessor(key), key, value, forwarder),
    },
  ),
);

/** An object that has the properties in `overrides`, and reads and writes every other one on `source`. */
export function forwardTo<T extends object>(source: T, overrides: Partial<T>): T {
  const own = Object.getOwnPropertyDescriptors({ [SOURCE]: source, ...overrides });
  return Object.defineProperties(new Forwarder(), own) as T;
}

/** What an object forwards to, or the object itself. It is quicker to read from. */
export const sourceOf = <T extends object>(object: T) =>
  ((object as Partial<Forwarder>)[SOURCE] ?? object) as T;
