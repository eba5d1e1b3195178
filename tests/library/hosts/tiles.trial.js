import { GLTFExporter } from 'three/addons/exporters/GLTFExporter.js';
import recipe from './recipes/3d-tiles-renderer.js';
import { createSet, nextFrame, plates, countPlates } from './scenes.js';

export async function fight() {
  const set = createSet(205e3);
  const { renderer, scene, camera } = set;
  const urlOf = (content, name) => `${URL.createObjectURL(new Blob([content]))}#/${name}`;
  const box = (x, y, half) => ({ box: [x, y, 0, half, 0, 0, 0, half, 0, 0, 0, 1] });
  const children = [];
  for (let i = 0; i < 9; i++) {
    const [x, y] = [10 * (i % 3) - 10, 10 * Math.floor(i / 3) - 10];
    const pair = plates(10, 0.01)
      .rotateX(-Math.PI / 2)
      .translateX(x)
      .translateY(y);
    const glb = await new GLTFExporter().parseAsync(pair, { binary: true });
    children.push({
      boundingVolume: box(x, y, 5),
      geometricError: 0,
      content: { uri: urlOf(glb, 'tile.glb') },
    });
  }
  const root = { boundingVolume: box(0, 0, 15), geometricError: 100, refine: 'REPLACE', children };
  const url = urlOf(JSON.stringify({ asset: { version: '1.1' }, geometricError: 100, root }), 'tileset.json');
  const { tiles, depth } = recipe({ ...set, url });
  const frame = async () => {
    await nextFrame();
    camera.updateMatrixWorld();
    tiles.update();
    renderer.render(scene, camera);
    return [countPlates(renderer.domElement), renderer.info.render.calls];
  };
  for (let i = 0; i < 600 && tiles.visibleTiles.size < 9; i++) await frame();
  for (const end = performance.now() + 600; performance.now() < end;) await frame();
  const [cured, draws] = await frame();
  depth.dispose();
  const [without, stockDraws] = await frame();
  return { with: cured, without, draws, stockDraws };
}
