import { join } from 'node:path';
import { runnerImport } from 'vite';
import { root } from './sources.js';

/** Imports a TypeScript module of src/ into a plain Node script. */
export const loadSource = async (path) =>
  (await runnerImport(join(root, 'src', path), { configFile: false, logLevel: 'error' })).module;
