import type { Material, MeshStandardMaterial, ShaderMaterial } from 'three';
import { isInUse } from '../three/callbacks.js';
import { asCompiled } from '../three/shaderSource.js';
import { movesNothing, onlyProjects, writesDepth } from './readShader.js';

interface VertexFacts {
  readonly onlyProjects: boolean;
  readonly movesNothing: boolean;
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
  facts = { onlyProjects: onlyProjects(compiled), movesNothing: movesNothing(compiled) };
  if (factsByText.size > MAX_CACHED_TEXTS) factsByText.clear();
  factsByText.set(text, facts);
  return facts;
}

function factsOf(material: ShaderMaterial): ShaderFacts {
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

/** Whether a custom shader sets its own clip z or gl_FragDepth. */
export function choosesDepth(material: Material): boolean {
  if (!(material as ShaderMaterial).isShaderMaterial) return false;
  const facts = factsOf(material as ShaderMaterial);
  return !facts.onlyProjects || facts.writesDepth;
}

/**
 * Whether all that a material draws lies within its geometry's bounds. That is so if three.js's own code places
 * the vertices, if the shader plainly leaves them in place, or if the user says so in `userData.staysInBounds`.
 */
export function staysInBounds(material: Material): boolean {
  const isPromised = material.userData.staysInBounds === true;
  const isEdited = isInUse(material.onBeforeCompile);
  if (!(material as ShaderMaterial).isShaderMaterial)
    return isPromised || !(isEdited || (material as MeshStandardMaterial).displacementMap);
  // A depth of its own can lie anywhere, wherever the vertices are.
  if (choosesDepth(material)) return false;
  return isPromised || (factsOf(material as ShaderMaterial).movesNothing && !isEdited);
}
