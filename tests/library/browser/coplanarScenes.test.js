import { specOf, testCoplanarScenes } from '../../support/coplanarScenes.js';
import { SCENES } from '../pages/coplanarScenes/index.js';

testCoplanarScenes(
  Object.entries(SCENES)
    .filter(([, { isSlow }]) => !isSlow)
    .map(([name, scene]) => ({ name, spec: specOf(scene) })),
);
