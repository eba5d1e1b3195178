import { Map as MapLibre } from 'maplibre-gl';
import { Scene } from 'three';
import recipe from './recipes/maplibre.js';
import { countPlates, plates, read, SIDE } from './scenes.js';

const building = (id, x) => ({
  id,
  type: 'fill-extrusion',
  source: {
    type: 'geojson',
    data: {
      type: 'Polygon',
      coordinates: [
        [
          [0, 0],
          [1, 0],
          [1, 1],
          [0, 1],
          [0, 0],
        ].map(([u, v]) => [x + 5e-4 * u, 5e-4 * v]),
      ],
    },
  },
  paint: { 'fill-extrusion-color': '#0000ff', 'fill-extrusion-height': 110 },
});

/** Plates 40 m up, with two blue towers through them: one that the map draws before our layer, and one after. */
export async function fight() {
  const container = document.querySelector('#root');
  Object.assign(container.style, { width: `${SIDE}px`, height: `${SIDE}px` });
  const map = new MapLibre({
    container,
    style: {
      version: 8,
      sources: {},
      layers: [{ id: 'ground', type: 'background', paint: { 'background-color': '#888' } }],
    },
    center: [0, 0],
    zoom: 15.5,
    pitch: 45,
    attributionControl: false,
    canvasContextAttributes: { preserveDrawingBuffer: true },
  });
  await map.once('load');
  const scene = new Scene().add(plates(260, 3e-4).translateZ(40));
  map.addLayer(building('before', -8e-4));
  const { layer } = recipe({ map, scene, place: [0, 0] });
  map.addLayer(building('after', 3e-4));
  const blue = {};
  async function count(name) {
    map.triggerRepaint();
    await map.once('idle');
    blue[name] = read(map.getCanvas()).filter(
      (value, i, all) => i % 4 === 2 && value > all[i - 1] + 60,
    ).length;
    return countPlates(map.getCanvas());
  }
  const cured = await count('with');
  layer.depth.dispose();
  const without = await count('without');
  scene.clear();
  await count('alone');
  return { with: cured, without, blue };
}
