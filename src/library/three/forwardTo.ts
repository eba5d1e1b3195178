/*
 * three.js reads dozens of a material's properties for every draw, and a Proxy makes each read many times
 * slower. So the Proxy here runs only the first time that a property is used, and leaves an accessor for it.
 */

const SOURCE = Symbol('source');
/** A third of those reads are of the id and of type flags, which never change. They are copied at the first. */
const CONSTANTS = /^(id|is\w+Material)$/;

type Forwarded = Record<PropertyKey, unknown>;

interface Forwarder {
  readonly [SOURCE]: Forwarded;
}

/**
 * The others that three.js reads for every draw. An engine makes a read quick for the one name that it meets at a
 * place in the code, so each has a place of its own. A name that is missing here is only slower.
 */
const READERS: Record<PropertyKey, ((source: Forwarded) => unknown) | undefined> = Object.assign(
  Object.create(null),
  {
    envMap: (source: Forwarded) => source.envMap,
    fog: (source: Forwarded) => source.fog,
    toneMapped: (source: Forwarded) => source.toneMapped,
    uniformsGroups: (source: Forwarded) => source.uniformsGroups,
    uniformsNeedUpdate: (source: Forwarded) => source.uniformsNeedUpdate,
    version: (source: Forwarded) => source.version,
    vertexColors: (source: Forwarded) => source.vertexColors,
    wireframe: (source: Forwarded) => source.wireframe,
  },
);

const accessors: object = Object.create(
  new Proxy(
    {},
    {
      get: (_, key, forwarder) => Reflect.get(withAccessor(key), key, forwarder),
      set: (_, key, value, forwarder) => Reflect.set(withAccessor(key), key, value, forwarder),
    },
  ),
);

function withAccessor(key: string | symbol): object {
  const isConstant = typeof key === 'string' && CONSTANTS.test(key);
  const read = READERS[key] ?? ((source: Forwarded) => source[key]);
  return Object.defineProperty(accessors, key, {
    get(this: Forwarder) {
      const value = read(this[SOURCE]);
      if (isConstant) Object.defineProperty(this, key, { value });
      return value;
    },
    set(this: Forwarder, value: unknown) {
      this[SOURCE][key] = value;
    },
  });
}

/** An object that has the properties in `overrides`, and reads and writes every other one on `source`. */
export function forwardTo<T extends object>(source: T, overrides: Partial<T>): T {
  return Object.create(accessors, Object.getOwnPropertyDescriptors({ [SOURCE]: source, ...overrides })) as T;
}

/** What an object forwards to, or the object itself. It is quicker to read from. */
export const sourceOf = <T extends object>(object: T) =>
  ((object as Partial<Forwarder>)[SOURCE] ?? object) as T;
