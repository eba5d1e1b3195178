import { modelCentre } from '../camera/views.js';
import { readModel, type ModelFile } from '../world/model/readModel.js';
import { UserModel } from '../world/model/UserModel.js';
import type { Stage } from './Stage.js';

/** Reads a model and puts it in the world. If that fails, the world is as it was. */
export async function loadModel({ renderer, world }: Stage, files: ModelFile[]): Promise<UserModel> {
  const { name, scene } = await readModel(files, renderer);
  const model = new UserModel(name, scene, modelCentre);
  world.setGuest(model);
  return model;
}
