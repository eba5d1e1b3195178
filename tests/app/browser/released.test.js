import { describe } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { testModelSample } from '../../support/released.js';

// The samples of earlier releases are tested in the slow suite.
describe('of f0f5405', () =>
  testModelSample(
    useBrowser(),
    'f0f5405/capture',
    '--distance 20km --turn 20,50 --unit ft --coplanar last --strategy standard fitted',
    { view: 'model', turn: [20, 50], unit: 'ft', coplanar: 'last' },
  ));
