// Packs the library alone, as planet-depth-core. Prints the tarball's path.
import { join } from 'node:path';
import { packLibrary } from './packLibrary.js';
import { root } from './sources.js';

console.log(packLibrary('planet-depth-core', join(root, '.cache', 'core')));
