import { HEIGHT, WIDTH } from './timing.js';

/** CesiumJS with its defaults and its bundled Natural Earth imagery; MSAA off. */
export async function startCesium(baseUrl) {
  window.CESIUM_BASE_URL = baseUrl;
  await new Promise((onload, onerror) =>
    document.head.append(
      Object.assign(document.createElement('script'), { src: `${baseUrl}Cesium.js`, onload, onerror }),
    ),
  );
  const { Cesium } = window;
  const container = document.body.appendChild(document.createElement('div'));
  const imagery = await Cesium.TileMapServiceImageryProvider.fromUrl(
    `${baseUrl}Assets/Textures/NaturalEarthII`,
  );
  const widget = new Cesium.CesiumWidget(container, {
    baseLayer: new Cesium.ImageryLayer(imagery),
    useDefaultRenderLoop: false,
    msaaSamples: 1,
    contextOptions: { webgl: { antialias: false, preserveDrawingBuffer: true } },
  });
  Object.assign(widget.canvas.style, { width: `${WIDTH}px`, height: `${HEIGHT}px` });
  widget.resize();
  if (widget.canvas.width !== WIDTH || widget.canvas.height !== HEIGHT)
    throw new Error('CesiumJS is not at the benchmark’s size.');

  /** Takes the pose and lens of one of our states, and waits for its tiles. */
  return async function at({ camera, fov }) {
    const { toRadians } = Cesium.Math;
    // Cesium's field of view is across the longer side.
    widget.camera.frustum.fov = 2 * Math.atan((Math.tan(toRadians(fov) / 2) * WIDTH) / HEIGHT);
    widget.camera.setView({
      destination: Cesium.Cartesian3.fromDegrees(camera.longitude, camera.latitude, camera.altitude),
      orientation: { heading: toRadians(camera.heading), pitch: toRadians(camera.pitch), roll: 0 },
    });
    for (let loaded = 0; loaded < 5; loaded = widget.scene.globe.tilesLoaded ? loaded + 1 : 0) {
      widget.render();
      await new Promise((resolve) => setTimeout(resolve, 30));
    }
    return { gl: widget.canvas.getContext('webgl2'), draw: () => widget.render() };
  };
}
