import { Vector3 } from 'three';
import { projectLandmark, type Landmark } from '../../camera/landmarks.js';
import { middleOf } from '../../camera/siteViews.js';
import { VIEWS } from '../../camera/views.js';
import type { ScreenPoint } from '../../camera/Zoom.js';
import type { SceneLayout } from '../../frame/SceneLayout.js';
import type { Engine } from '../../frame/Engine.js';
import { toCartesian } from '../../world/ellipsoid.js';
import type { Autopilot } from '../Autopilot.js';
import type { ContentLoader } from '../ContentLoader.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { Store } from '../Store.js';
import { shortNameOf } from './Caption.js';
import { button, byId, element } from './dom.js';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly autopilot: Autopilot;
  readonly contentLoader: ContentLoader;
}

/** A place that is fewer CSS pixels across than this is too small to be found by eye. */
const MIN_SIZE = 40;
/** A cursor within this many pixels of a marker means its place, and two markers this close would cover each other. */
const REACH = 28;
/** From this height the whole globe is in view, so a marker on its far side makes sense. */
const WHOLE_GLOBE = 3e6;

const STREET = toCartesian(VIEWS.street.camera, new Vector3());

/** The button that stands on one landmark. */
class Marker {
  readonly button: HTMLButtonElement;
  /** Null while it is hidden. */
  shown: { readonly landmark: Landmark; readonly at: ScreenPoint; readonly isBeyondHorizon: boolean } | null =
    null;
  private readonly label = element('span', { className: 'card' });

  constructor(readonly flyThere: () => void) {
    this.button = Object.assign(button('', flyThere, 'Fly there'), { className: 'marker', hidden: true });
    this.button.append(this.label);
  }

  show(name: string, shown: Marker['shown']): void {
    const { button, label } = this;
    this.shown = shown;
    button.hidden = !shown;
    if (!shown) return;
    const text = shown.isBeyondHorizon ? `${name}, on the far side` : name;
    if (label.textContent !== text) label.textContent = text;
    button.classList.toggle('beyond', shown.isBeyondHorizon);
    button.classList.toggle('leftward', shown.at.x > 0.6 * innerWidth);
    button.style.translate = `${shown.at.x}px ${shown.at.y}px`;
  }

  /** Whether a point is on its ring or its name. */
  isNear({ x, y }: ScreenPoint): boolean {
    if (!this.shown) return false;
    const { left, right, top, bottom, width } = this.label.getBoundingClientRect();
    const isOnLabel = x >= left && x <= right && y >= top && y <= bottom;
    // The lesson and the welcome hide the markers by style.
    return width > 0 && (isOnLabel || Math.hypot(x - this.shown.at.x, y - this.shown.at.y) < REACH);
  }
}

/**
 * Markers on the city and on the user's site, while those are too small to see. They are elements of the page, and so in
 * no picture or figure.
 */
export class Wayfinding {
  private readonly site = new Marker(() => this.deps.contentLoader.flyToSite());
  private readonly city = new Marker(() => this.flyToCity());

  constructor(private readonly deps: Dependencies) {
    byId('markers').append(this.city.button, this.site.button);
  }

  /** For a tap, which passes through the markers so that a pinch may begin on one. Returns whether it was on one. */
  flyToMarkerAt(point: ScreenPoint): boolean {
    const marker = this.markerAt(point);
    marker?.flyThere();
    return marker !== undefined;
  }

  /** The Earth-centred place of the marker at a point of the page, unless the globe hides it. */
  landmarkAt(point: ScreenPoint): Vector3 | null {
    const shown = this.markerAt(point)?.shown;
    return shown && !shown.isBeyondHorizon ? shown.landmark.point : null;
  }

  /** After each frame. */
  update(): void {
    const { engine, loop } = this.deps;
    const { state, panes } = loop.description;
    const { sceneLayout } = panes[0];
    const { showsPlanet, site, hidden } = sceneLayout.scenery;
    const { ground, layout } = engine.world;
    const siteMark =
      showsPlanet && site ? this.place({ point: middleOf(site), radius: site.radius }, sceneLayout) : null;
    this.site.show(shortNameOf(state), siteMark);
    const hasCity = showsPlanet && ground.hasCity(site) && !hidden.includes('city');
    const cityMark = hasCity ? this.place({ point: STREET, radius: layout.halfWidth }, sceneLayout) : null;
    this.city.show('The city', cityMark && !this.site.isNear(cityMark.at) ? cityMark : null);
  }

  private markerAt(point: ScreenPoint): Marker | undefined {
    return [this.site, this.city].find((marker) => marker.isNear(point));
  }

  /** Where a landmark's marker belongs in the first pane, or null if it needs none. */
  private place(landmark: Landmark, { pose, fov }: SceneLayout): Marker['shown'] {
    const { loop } = this.deps;
    const { picture } = loop.description.panes[0];
    const toCss = loop.cssHeight / loop.description.height;
    const [width, height] = [picture.width * toCss, picture.height * toCss];
    const sighting = projectLandmark(landmark, { camera: pose, fov });
    if (!sighting || sighting.size * height >= MIN_SIZE) return null;
    const { isBeyondHorizon } = sighting;
    const [x, y] = [sighting.x * height, sighting.y * height];
    if (Math.abs(x) > width / 2 || Math.abs(y) > height / 2) return null;
    if (isBeyondHorizon && pose.altitude < WHOLE_GLOBE) return null;
    return { landmark, at: { x: width / 2 + x, y: picture.y * toCss + height / 2 - y }, isBeyondHorizon };
  }

  private flyToCity(): void {
    const { store, autopilot } = this.deps;
    const from = store.state;
    const { camera, fov } = VIEWS.street;
    if (store.jump({ view: 'street', camera, fov })) autopilot.arriveFrom(from, 0);
  }
}
