import { MAX_ALTITUDE, MIN_ALTITUDE } from '../../camera/Pose.js';
import { rangeToSubject } from '../../camera/subject.js';
import { TOUR_VIEWS } from '../../camera/tour.js';
import { isContentView, VIEWS } from '../../camera/views.js';
import { clamp } from '../../../common/maths.js';
import { precisionModel } from '../../../library/lean.js';
import { formatDistance } from '../../../common/units.js';
import { flightIn, isAlone, rangeOf } from '../../frame/SceneLayout.js';
import type { Engine } from '../../frame/Engine.js';
import { CITY_HEIGHT } from '../../world/city/CityLayout.js';
import type { Store } from '../Store.js';
import type { Tour } from '../Tour.js';
import { byId, element } from './dom.js';
import './rail.css';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
  readonly tour: Tour;
  readonly readouts: (() => void)[];
}

const DECADES = Math.log10(MAX_ALTITUDE / MIN_ALTITUDE);
/** In pixels. A drag that comes this near to a view's stop takes it. */
const SNAP = 7;
/** An arrow key moves the handle by this share of a decade. */
const ARROW_STEP = 0.25;

/** A height's place on the rail, from 0 at the bottom to 1 at the top. */
const shareOf = (height: number) => clamp(Math.log10(height / MIN_ALTITUDE) / DECADES, 0, 1);
/** The tour starts in the city, so the rail's heights are above the city's ground. */
const shareAtAltitude = (altitude: number) => shareOf(Math.max(altitude - CITY_HEIGHT, MIN_ALTITUDE));
const altitudeAt = (share: number) =>
  Math.min(CITY_HEIGHT + MIN_ALTITUDE * 10 ** (DECADES * clamp(share, 0, 1)), MAX_ALTITUDE);

const STOPS = TOUR_VIEWS.map((view) => {
  const { altitude } = VIEWS[view].camera;
  return { view, altitude, share: shareAtAltitude(altitude) };
});

/** The logarithmic slider of the camera's height, from 1 m to 100,000 km. It moves the camera along the tour's path. */
export class AltitudeRail {
  private readonly root = byId('rail');
  private readonly track = byId('rail-track');
  private readonly play = byId('rail-play');

  constructor(private readonly deps: Dependencies) {
    const { track } = this;
    const { store, tour } = deps;
    for (const { view, share } of STOPS) {
      const stop = element('i', { className: 'stop' }, element('span', {}, view));
      stop.style.bottom = `${100 * share}%`;
      track.prepend(stop);
    }
    track.ariaValueMin = '0';
    track.ariaValueMax = String(DECADES);
    this.play.addEventListener('click', () => tour.toggle());
    track.addEventListener('pointerdown', (event) => {
      track.setPointerCapture(event.pointerId);
      // A press on the handle only takes hold of it.
      if (!(event.target as Element).closest('#rail-handle')) this.dragTo(event);
    });
    track.addEventListener(
      'pointermove',
      (event) => track.hasPointerCapture(event.pointerId) && this.dragTo(event),
    );
    track.addEventListener('keydown', (event) => this.press(event));
    store.onChange(() => this.update());
    store.onMove(() => this.update());
    // The ground under the camera is known only once the maps are in.
    deps.readouts.push(() => this.update());
  }

  private get height(): number {
    const { store, engine } = this.deps;
    return Math.max(flightIn(store.state, engine.surroundings).clearance(store.state.camera), MIN_ALTITUDE);
  }

  private dragTo({ clientY }: PointerEvent): void {
    const { bottom, height } = this.track.getBoundingClientRect();
    const share = (bottom - clientY) / height;
    const stop = STOPS.find((each) => Math.abs(each.share - share) * height < SNAP);
    this.deps.tour.seek(stop?.altitude ?? altitudeAt(share));
  }

  private press(event: KeyboardEvent): void {
    const { tour } = this.deps;
    const share = tour.goal === null ? shareOf(this.height) : shareAtAltitude(tour.goal);
    const step = ARROW_STEP / DECADES;
    const altitude = {
      ArrowUp: altitudeAt(share + step),
      ArrowRight: altitudeAt(share + step),
      ArrowDown: altitudeAt(share - step),
      ArrowLeft: altitudeAt(share - step),
      PageUp: STOPS.find((stop) => stop.share > share + step / 2)?.altitude ?? altitudeAt(1),
      PageDown: STOPS.findLast((stop) => stop.share < share - step / 2)?.altitude ?? altitudeAt(0),
      End: altitudeAt(1),
      Home: altitudeAt(0),
    }[event.key];
    if (altitude === undefined) return;
    event.preventDefault();
    // Or the arrows would turn the camera too.
    event.stopPropagation();
    tour.seek(altitude);
  }

  private update(): void {
    const { store, engine, tour } = this.deps;
    const { state, activeStrategy, activePane } = store;
    // The user's content has a control for its distance, and a step of the lesson has its own motion.
    this.root.hidden =
      state.lesson > 0 || isContentView(state.view) || isAlone(state, engine.content.current);
    if (this.root.hidden) return;
    const { height, track } = this;
    const distance = rangeToSubject(state.camera, height);
    const range = rangeOf(state, engine.surroundings, activePane);
    const step = precisionModel(activeStrategy, range).step(distance);
    const isClipped = distance < range.near || distance > range.far;
    const words = {
      height: formatDistance(height),
      step: step === null ? (isClipped ? 'clipped' : 'no step left') : `depth step ${formatDistance(step)}`,
      subject: `at ${formatDistance(distance)}`,
    };
    for (const [part, text] of Object.entries(words)) byId(`rail-${part}`).textContent = text;
    byId('rail-handle').style.bottom = `${100 * shareOf(height)}%`;
    const stop = STOPS.find(({ altitude }) => altitude === state.camera.altitude);
    track.ariaValueNow = (DECADES * shareOf(height)).toFixed(2);
    track.ariaValueText = `${words.height}${stop ? `, ${stop.view}` : ''}. Under ${activeStrategy}: ${words.step} ${words.subject}`;
    this.play.ariaPressed = String(tour.isPlaying);
  }
}
