import type { Material, ShaderMaterial } from 'three';
import { withoutComments } from '../three/shaderSource.js';

const verdicts = new WeakMap<Material, { text: string; startsAtNear: boolean }>();

/** A statement that decodes depth needs both planes, and neither takes the larger of anything nor makes a range of them. */
const usesNearAsDistance = (statement: string) =>
  /\bcameraNear\b/.test(statement) &&
  !/\b(uniform|float)\s+cameraNear\b(?!\s*=)/.test(statement) &&
  (!/\bcameraFar\b/.test(statement) || /\b(max|clamp|mix|vec2)\s*\(/.test(statement));

/** Whether an effect uses the near plane for more than decoding depth, as clouds do that are marched from there. */
export function startsAtNear(material: Material): boolean {
  const { fragmentShader: text = '' } = material as Partial<ShaderMaterial>;
  let verdict = verdicts.get(material);
  if (verdict?.text !== text) {
    verdict = { text, startsAtNear: withoutComments(text).split(/[;{}]/).some(usesNearAsDistance) };
    verdicts.set(material, verdict);
  }
  return verdict.startsAtNear;
}
