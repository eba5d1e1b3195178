import type { Jitter, PageFight } from '../../schema.js';
import type { CureCandidate } from './CureCandidate.js';

const RECENTRE = {
  name: 'recentre',
  summary:
    'No depth buffer helps. Give each object a nearer origin: call this once, after the scene is built. It adds about 3 KB to a bundle.',
  code: ["import { recentre } from 'planet-depth-core';", 'recentre(scene);'],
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

/** One cure for each place that the fights have their large numbers in. */
export function originCures(fights: readonly PageFight[]): CureCandidate[] {
  const cureOf = ({ jitter }: PageFight) => FOR_JITTER[jitter?.where ?? 'vertices'];
  return [...new Set(fights.map(cureOf))].map((cure) => {
    const views = new Set(fights.filter((fight) => cureOf(fight) === cure).map(({ view }) => view));
    return {
      ...cure,
      changes: [...views].map((view) => ({ kind: cure === RECENTRE ? 'recentre' : 'origin', view })),
    };
  });
}
