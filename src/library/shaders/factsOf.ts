import type { Material, ShaderMaterial } from 'three';
import { asCompiled } from '../three/shaderSource.js';
import { fixedZOf, movesNothing, onlyProjects, writesDepth } from './readShader.js';

interface VertexFacts {
  readonly onlyProjects: boolean;
  readonly movesNothing: boolean;
  readonly fixedZ: number | null;
}

interface ShaderFacts extends VertexFacts {
  /** The text that they were read from. */
  readonly vertexShader: string;
  readonly writesDepth: boolean;
}

/** Thousands of materials may share one text, which is read once. The bound is for apps that generate shaders. */
const MAX_CACHED_TEXTS = 500;
const factsByText = new Map<string, VertexFacts>();
const factsByMaterial = new WeakMap<Material, ShaderFacts>();

function readVertexShader(text: string): VertexFacts {
  let facts = factsByText.get(text);
  if (facts) return facts;
  const compiled = asCompiled(text);
  facts = {
    onlyProjects: onlyProjects(compiled),
    movesNothing: movesNothing(compiled),
    fixedZ: fixedZOf(compiled),
  };
  if (factsByText.size > MAX_CACHED_TEXTS) factsByText.clear();
  factsByText.set(text, facts);
  return facts;
}

/** What readShader.ts says of a material's own shaders. It is quick enough to ask for every draw. */
export function factsOf(material: ShaderMaterial): ShaderFacts {
  const { vertexShader, fragmentShader } = material;
  let facts = factsByMaterial.get(material);
  if (facts?.vertexShader === vertexShader) return facts;
  facts = {
    ...readVertexShader(vertexShader),
    vertexShader,
    writesDepth: fragmentShader.includes('gl_FragDepth') && writesDepth(asCompiled(fragmentShader)),
  };
  factsByMaterial.set(material, facts);
  return facts;
}
