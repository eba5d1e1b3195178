import { USUAL_BEYOND } from '../../../library/jitter/recentre.js';
import type { Diagnosis, Jitter, PageFight } from '../../schema.js';
import type { CureCandidate } from './CureCandidate.js';

const RECENTRE = {
  name: 'recentre',
  summary:
    'No depth buffer helps. Have the objects drawn relative to the eye: call this once, after the scene is built. It changes none of your data.',
  code: ["import { recentre } from 'planet-depth-core';"],
  needsLibrary: true,
};

const FOR_JITTER: Record<Jitter['where'], Omit<CureCandidate, 'changes'>> = {
  vertices: RECENTRE,
  instances: RECENTRE,
  'world space': {
    name: 'a nearer origin',
    summary:
      'No depth buffer helps. Draw from a nearer origin: move the world to the camera for each frame. Lights need their targets in the scene.',
    code: [
      '// In place of renderer.render(scene, camera):',
      'const eye = camera.position.clone();',
      'for (const each of [scene, camera]) each.position.sub(eye);',
      'renderer.render(scene, camera);',
      'for (const each of [scene, camera]) each.position.add(eye);',
      'for (const each of [scene, camera]) each.updateMatrixWorld();',
    ],
  },
  projection: {
    name: 'a nearer origin',
    summary:
      'No depth buffer helps. Draw from a nearer origin: take the eye’s place out of the projection, and out of the scene.',
    code: [
      '// In each frame, after setting camera.projectionMatrix:',
      'const eye = new THREE.Vector4(0, 0, 1, 0).applyMatrix4(camera.projectionMatrix.clone().invert());',
      'scene.position.copy(eye).divideScalar(-eye.w);',
      'camera.projectionMatrix.multiply(new THREE.Matrix4().setPosition(scene.position).invert());',
    ],
  },
};

/** An orbit of 800 units shakes from a thousandth of a unit away, and `recentre` would leave so small a number alone. */
function beyondFor(fights: readonly PageFight[]): number {
  const smallest = Math.min(...fights.map(({ jitter }) => jitter?.size ?? Infinity));
  // The size is a length, of which a single coordinate may be little over half.
  return smallest / 2 > USUAL_BEYOND
    ? USUAL_BEYOND
    : Number(`1e${Math.floor(Math.log10(smallest / 2 || 1))}`);
}

/** One cure for each place that the fights have their large numbers in. */
export function originCures(all: readonly PageFight[], diagnosis: Diagnosis): CureCandidate[] {
  const cureOf = ({ jitter }: PageFight) => FOR_JITTER[jitter?.where ?? 'vertices'];
  const fights = all.filter(
    (fight) => cureOf(fight) !== RECENTRE || diagnosis.views[fight.view].library !== 'too old',
  );
  return [...new Set(fights.map(cureOf))].map((cure) => {
    const views = new Set(fights.filter((fight) => cureOf(fight) === cure).map(({ view }) => view));
    if (cure !== RECENTRE) return { ...cure, changes: [...views].map((view) => ({ kind: 'origin', view })) };
    const beyond = beyondFor(fights.filter((fight) => cureOf(fight) === cure));
    return {
      ...cure,
      code: [...cure.code, `recentre(scene${beyond < USUAL_BEYOND ? `, { beyond: ${beyond} }` : ''});`],
      changes: [...views].map((view) => ({ kind: 'recentre', view, beyond })),
    };
  });
}
