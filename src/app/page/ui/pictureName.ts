import { isAtView } from '../../camera/isAtView.js';
import { isContentView, VIEWS } from '../../camera/views.js';
import { formatDistance } from '../../../common/units.js';
import { originOf, shownStrategies, type State } from '../../state/state.js';

/** File systems allow 255 bytes, and a letter may take four. The rest of the name needs up to 130. */
const LONGEST_CONTENT_NAME = 30;

/** The name of the user's model or tileset, without its folders and ending, in characters that any system allows. */
function contentNameOf({ model, tiles }: State): string {
  const name = (model || tiles).replace(/(\/tileset)?\.(json|glb|gltf|zip)(\?.*)?$/i, '');
  const words = name.slice(name.lastIndexOf('/') + 1).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return [...words.join('-')].slice(0, LONGEST_CONTENT_NAME).join('');
}

/** The view's name while the camera is at it, and elsewhere the altitude. */
function placeOf(state: State): string {
  const { view, camera, fov } = state;
  if (isContentView(view)) return contentNameOf(state) || view;
  return isAtView(VIEWS[view], camera, fov) ? view : formatDistance(camera.altitude).replace(/[,\s]/g, '');
}

/** Says what a picture shows, such as `planet-depth-2km-standard-vs-fitted-errors`. It has no ending. */
export function pictureName(state: State): string {
  const specs = shownStrategies(state);
  const strategies = specs.length > 2 ? state.layout : specs.join('-vs-').replaceAll(':', '_');
  const overlay = state.overlay === 'none' ? '' : `-${state.overlay}`;
  const jitter = specs.some((_, pane) => originOf(state, pane) === 'earth') ? '-jitter' : '';
  return `planet-depth-${placeOf(state)}-${strategies}${jitter}${overlay}`;
}
