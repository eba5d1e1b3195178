import recipe from './recipes/globe.gl.js';
import { nextFrame, countPlates, SIDE } from './scenes.js';

/** A green polygon a millionth of the radius above a red one. */
export async function fight() {
  const { globe, depth } = recipe({ element: document.querySelector('#root') });
  const ring = [
    [-20, -20],
    [-20, 20],
    [20, 20],
    [20, -20],
    [-20, -20],
  ];
  const polygon = (colour, height) => ({
    colour,
    height,
    geometry: { type: 'Polygon', coordinates: [ring] },
  });
  globe
    .width(SIDE)
    .height(SIDE)
    .showAtmosphere(false)
    .polygonsTransitionDuration(0)
    .polygonsData([polygon('#00ff00', 0.010002), polygon('#ff0000', 0.01)])
    .polygonCapColor('colour')
    .polygonAltitude('height')
    .polygonSideColor(() => 'gray')
    .pointOfView({ lat: 0, lng: 0, altitude: 1.5 });
  const count = async () => {
    await nextFrame();
    return countPlates(globe.renderer().domElement);
  };
  // It grows into place first.
  await new Promise((resolve) => setTimeout(resolve, 2500));
  const cured = await count();
  depth.dispose();
  await nextFrame();
  return { with: cured, without: await count() };
}
