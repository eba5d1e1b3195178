import { SCENES } from '../pages/coplanarScenes/index.js';
import { specOf, testCoplanarScenes } from '../../support/coplanarScenes.js';

/** The other ways to a depth. The vertex logarithms are left out: they bend these wide faces by more than their gaps. */
const OTHER_SPECS = ['standard', 'fragment-log', 'fitted'];

/** What the quick tests leave. The other strategies take the scenes by turns, two to each. */
function specsFor(scene, turn) {
  if (scene.isSlow) return [specOf(scene)];
  return scene.spec ? [] : OTHER_SPECS.toSpliced(turn % OTHER_SPECS.length, 1);
}

testCoplanarScenes(
  Object.entries(SCENES).flatMap(([name, scene], i) => specsFor(scene, i).map((spec) => ({ name, spec }))),
);
