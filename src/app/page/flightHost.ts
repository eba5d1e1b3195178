import { Vector3 } from 'three';
import type { FlightHost } from '../camera/FlightControls.js';
import { standNear } from '../camera/standNear.js';
import { lensOf } from '../frame/FrameDescription.js';
import { flightIn, isAlone, type Placement } from '../frame/SceneLayout.js';
import type { Engine } from '../frame/Engine.js';
import { toCartesian, type Geodetic } from '../world/ellipsoid.js';
import type { FrameLoop } from './FrameLoop.js';
import type { Store } from './Store.js';
import type { Inspector } from './ui/Inspector.js';
import type { Wayfinding } from './ui/Wayfinding.js';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly inspector: Inspector;
  readonly wayfinding: Wayfinding;
  /** Ends whatever was moving the camera by itself. */
  holdCamera(): void;
}

/** In metres. Below this, the plan of the city's buildings is fetched. */
const NEARING_THE_GROUND = 20e3;
const MIDDLE = { x: 0.5, y: 0.5 };

const isAt = ({ content, frame, unit }: Placement, place: Geodetic) =>
  toCartesian(place, new Vector3()).distanceTo(new Vector3().setFromMatrixPosition(frame)) <=
  content.radiusIn(unit);

/** The page, as the flight controls see it. */
export function flightHostOf({
  engine,
  store,
  loop,
  inspector,
  wayfinding,
  holdCamera,
}: Dependencies): FlightHost {
  const { canvas, liveScene, world, content } = engine;
  const flight = () => flightIn(store.state, engine.surroundings);
  let walls: typeof import('../camera/stopAtWalls.js') | undefined;
  // If it does not load, the camera passes through walls, and the city's own code reports the fault.
  const loadWalls = () => {
    if (!walls && store.state.camera.altitude < NEARING_THE_GROUND)
      import('../camera/stopAtWalls.js').then(
        (code) => (walls = code),
        () => {},
      );
  };
  store.onChange(loadWalls);
  store.onMove(loadWalls);
  loadWalls();
  const shownCity = () => {
    const scenery = loop.description.panes[0]?.sceneLayout.scenery;
    return scenery?.showsPlanet && world.ground.hasCity(scenery.site) && !scenery.hidden.includes('city')
      ? world.layout
      : null;
  };
  const reliefOfCity = () =>
    walls && shownCity() && world.ground.reliefWith(loop.description.panes[0].sceneLayout.scenery.site);
  const shownLens = () => lensOf(store.state, loop.fullSize);
  return {
    state: () => ({ ...store.state, fov: shownLens() }),
    flight,
    isAlone: () => isAlone(store.state, content.current),
    paneHeight: () =>
      (loop.description.panes[0]?.picture.height ?? 1) * (canvas.clientHeight / canvas.height),
    landmarkAt: (point) => wayfinding.landmarkAt(point),

    clicked(x, y) {
      if (!wayfinding.flyToMarkerAt({ x, y })) void inspector.inspect(loop.locate(x, y));
    },

    rayThrough(point) {
      const { x, y } = (point && loop.locate(point.x, point.y)) ?? MIDDLE;
      const direction = new Vector3();
      if (loop.description.panes.length === 0) return { direction, range: Infinity };
      // The frame on the canvas may be behind the state, since several wheel events can arrive between two frames.
      if (!loop.isHeld) liveScene.aim(engine.describeFrame(store.state, loop.fullSize).panes[0]);
      return { direction, range: liveScene.picker.distanceAt(2 * x - 1, 1 - 2 * y, direction) };
    },

    standNear(place, heading) {
      // A zoom to the user's own content goes on to it: we know nothing of its streets.
      const { placement } = loop.description.panes[0].sceneLayout;
      return placement && isAt(placement, place) ? null : standNear(place, heading, flight(), shownCity());
    },

    roofsBetween(from, to) {
      const relief = reliefOfCity();
      return walls && relief ? walls.roofsBetween(relief, from, to) : -Infinity;
    },

    steer(to) {
      const relief = reliefOfCity();
      if (relief) walls?.stopAtWalls(relief, store.state.camera, to.camera);
      // A flight that leaves the lens alone does not make the fitted lens the user's choice.
      store.steer({ ...to, fov: to.fov === shownLens() ? store.state.fov : to.fov });
      holdCamera();
    },
  };
}
