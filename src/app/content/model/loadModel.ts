import type { WebGLRenderer } from 'three';
import { readModel, type ModelFile } from './readModel.js';
import { UserModel } from './UserModel.js';

/** Loaded on demand, with the glTF loader and its decoders. */
export const loadModel = async (files: ModelFile[], renderer: WebGLRenderer) =>
  new UserModel(await readModel(files, renderer));
