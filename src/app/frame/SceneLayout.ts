import { Vector3, type Matrix4 } from 'three';
import { Flight } from '../camera/Flight.js';
import { modelFrame } from '../camera/modelFraming.js';
import type { Pose } from '../camera/Pose.js';
import { isContentView, VIEWS } from '../camera/views.js';
import type { Range } from '../../library/lean.js';
import { distanceToContent, unitOf } from '../state/contentState.js';
import { nearOf, rangeAt, type State } from '../state/state.js';
import { BLUEPRINT_RADIUS } from '../world/blueprint/radius.js';
import { CITY_ORIGIN } from '../world/city/CityLayout.js';
import { toCartesian } from '../world/ellipsoid.js';
import type { Ground } from '../world/planet/Ground.js';
import type { Quality } from '../world/Quality.js';
import type { ClipFades, Scenery } from '../world/Scenery.js';
import type { Site, UserContent } from '../world/UserContent.js';

/** All that a frame depends on besides the state and the screen. */
export interface Surroundings {
  readonly content: UserContent | null;
  readonly ground: Pick<Ground, 'heightAt'>;
  /** What `quality=auto` stands for on this device. */
  readonly autoQuality: Quality;
  /** Whether `high` has MSAA unless the state says otherwise, as it does on the page. */
  readonly hasMsaaAtHigh: boolean;
}

export const qualityOf = ({ quality }: State, { autoQuality }: Surroundings): Quality =>
  quality === 'auto' ? autoQuality : quality;

export const hasMsaa = (state: State, surroundings: Surroundings): boolean =>
  state.msaa ?? (surroundings.hasMsaaAtHigh && qualityOf(state, surroundings) === 'high');

/** Where the user's content stands. */
export interface Placement {
  readonly content: UserContent;
  /** Its place and turn, Earth-centred. */
  readonly frame: Matrix4;
  /** The metres in one of its units. */
  readonly unit: number;
  /** True if it is drawn over the planet, and not in it. Then only its own pixels are judged. */
  readonly isOverPlanet: boolean;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** What stands where, and where it is seen from: all that decides a frame's geometry. */
export interface SceneLayout {
  /** The state's, lifted out of the ground if need be. */
  readonly pose: Readonly<Pose>;
  readonly fov: number;
  /** See `applyDrift`. Null at phase 0, where the drift changes nothing. */
  readonly drift: { readonly phase: number; readonly range: number } | null;
  /** Detail is chosen for a picture of this size, and the lens has its shape. */
  readonly detail: Size;
  readonly scenery: Scenery;
  readonly placement: Placement | null;
  readonly isFloodlit: boolean;
}

const DEGREES_PER_HOUR = 15;
/** Once the camera has left its view, the subject is taken to be no further off than this many times its height. */
const SUBJECT_HEIGHTS = 10;

/** The lesson is about our own world. A model would float in front of its decks, and a site may displace its city. */
const shownIn = (state: State, content: UserContent | null) =>
  state.lesson > 0 && !isContentView(state.view) ? null : content;

const siteIn = (state: State, content: UserContent | null) => shownIn(state, content)?.siteFor(state) ?? null;

/** Whether a state shows its content, or the blueprint, without the planet. */
export function isAlone(state: State, content: UserContent | null): boolean {
  if (state.view === 'blueprint') return true;
  if (!content) return state.view === 'model';
  return isContentView(state.view) && !content.siteFor(state);
}

/** Flight over the ground as a state has it, with any site cleared. */
export const flightIn = (state: State, { content, ground }: Surroundings) =>
  new Flight((place) => ground.heightAt(place, siteIn(state, content)));

/** The planes that a state asks for, in one of its panes. */
export function rangeOf(state: State, surroundings: Surroundings, pane = 0): Range {
  const [near, far] = [nearOf(state, pane), state.far];
  return near === 'auto' ? rangeAt({ near, far }, heightOver(state, surroundings)) : { near, far };
}

/** The height that `near=auto` goes by. In its own view the user's content counts as the ground. */
function heightOver(state: State, surroundings: Surroundings): number {
  const { content } = surroundings;
  const clearance = flightIn(state, surroundings).clearance(state.camera);
  if (!content || !isContentView(state.view)) return clearance;
  const [site, distance] = [content.siteFor(state), distanceToContent(content, state)];
  return site ? Math.min(clearance, Math.max(state.camera.altitude - site.top, distance)) : distance;
}

export function sceneLayoutOf(
  state: State,
  surroundings: Surroundings,
  detail: Size,
  driftPhase: number,
  fades?: ClipFades,
): SceneLayout {
  const content = shownIn(state, surroundings.content);
  const flight = flightIn(state, surroundings);
  const pose = { ...state.camera };
  flight.keepInBounds(pose);
  const placement = content && placementOf(state, content);
  const drift =
    driftPhase === 0 ? null : { phase: driftPhase, range: subjectDistance(state, pose, flight, placement) };
  const scenery = { ...sceneryOf(state, content, qualityOf(state, surroundings)), fades };
  return { pose, fov: state.fov, drift, detail, scenery, placement, isFloodlit: state.view === 'floodlight' };
}

function subjectDistance(state: State, pose: Pose, flight: Flight, placement: Placement | null): number {
  const toSubject = Math.min(VIEWS[state.view].range, SUBJECT_HEIGHTS * flight.clearance(pose));
  if (!placement) return toSubject;
  const middle = new Vector3().setFromMatrixPosition(placement.frame);
  return Math.min(toSubject, middle.distanceTo(toCartesian(pose, new Vector3())));
}

function sceneryOf(state: State, content: UserContent | null, quality: Quality): Scenery {
  const site = siteIn(state, content);
  return {
    showsPlanet: !isAlone(state, content),
    quality,
    hidden: state.hide,
    hour: hourInCity(state, site),
    site,
    hasSpacecraft: VIEWS[state.view].hasSpacecraft,
    blueprint: state.view === 'blueprint' ? modelFrame(BLUEPRINT_RADIUS, state.turn) : null,
  };
}

/** In a site's own view, the state's hour is the site's. */
function hourInCity({ view, sun }: State, site: Site | null): number {
  if (!site || !isContentView(view)) return sun;
  return sun + (CITY_ORIGIN.longitude - site.place.longitude) / DEGREES_PER_HOUR;
}

/** Content with no site floats over the city, and is turned only while it is shown alone. */
function placementOf(state: State, content: UserContent): Placement {
  const site = content.siteFor(state);
  const unit = unitOf(content, state);
  if (site) return { content, frame: site.frame, unit, isOverPlanet: isContentView(state.view) };
  const turn = isAlone(state, content) ? state.turn : null;
  return { content, frame: modelFrame(content.radiusIn(unit), turn), unit, isOverPlanet: false };
}
