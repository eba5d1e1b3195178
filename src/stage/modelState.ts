import { distanceFrom, framing, usualDistance } from '../camera/showcase.js';
import { VIEWS } from '../camera/views.js';
import type { UserModel } from '../world/model/UserModel.js';
import { metresIn, type State } from './state.js';

/** The change of state that fills a frame with the model, from a distance or else from close by. */
export function framedState(
  model: UserModel,
  { unit, turn, far }: Pick<State, 'unit' | 'turn' | 'far'>,
  aspect: number,
  distance: number | null,
): Pick<State, 'view' | 'camera' | 'fov' | 'far'> {
  const metres = metresIn(unit);
  const radius = model.radiusIn(metres);
  distance ??= usualDistance(radius);
  return {
    view: 'model',
    ...framing({ radius, spread: (toView) => model.spread(toView, metres) }, distance, turn, aspect),
    far: far < distance + 2 * radius ? VIEWS.model.far : far,
  };
}

export const distanceToModel = (model: UserModel, { unit, camera }: State) =>
  distanceFrom(model.radiusIn(metresIn(unit)), camera);
