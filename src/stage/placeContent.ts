import { Matrix4 } from 'three';
import { modelFrame } from '../camera/modelFraming.js';
import { isContentView } from '../camera/views.js';
import { BLUEPRINT_RADIUS } from '../world/blueprint/Blueprint.js';
import { CITY_ORIGIN } from '../world/city/CityLayout.js';
import type { UserContent } from '../world/UserContent.js';
import type { World } from '../world/World.js';
import { distanceToContent, unitOf } from '../state/contentState.js';
import type { State } from '../state/state.js';

const floating = new Matrix4();

/** Whether a state shows its content, or the blueprint, without the planet. */
export const isAlone = (content: UserContent | null, state: State) =>
  state.view === 'blueprint' ||
  (content ? isContentView(state.view) && !content.siteFor(state) : state.view === 'model');

/** Puts the content where the state has it, and sets the planet and the sun to suit. */
export function placeContent(world: World, state: State): void {
  const { content } = world;
  const site = content?.siteFor(state) ?? null;
  world.setSite(site);
  world.showsPlanet = !isAlone(content, state);
  world.drawsContentOverPlanet = site !== null && isContentView(state.view);
  // In a site's own view the hour is the site's.
  const { longitude } = site && world.drawsContentOverPlanet ? site.place : CITY_ORIGIN;
  world.setSun(state.sun + (CITY_ORIGIN.longitude - longitude) / 15);
  world.showBlueprint(state.view === 'blueprint' ? modelFrame(BLUEPRINT_RADIUS, state.turn, floating) : null);
  if (!content) return;
  const unit = unitOf(content, state);
  const turn = world.showsPlanet ? null : state.turn;
  content.setPlacement(site?.frame ?? modelFrame(content.radiusIn(unit), turn, floating), unit);
}

/** The height that `near=auto` goes by. In its own view the user's content counts as the ground. */
export function heightOver(content: UserContent | null, state: State, clearance: number): number {
  if (!content || !isContentView(state.view)) return clearance;
  const [site, distance] = [content.siteFor(state), distanceToContent(content, state)];
  return site ? Math.min(clearance, Math.max(state.camera.altitude - site.top, distance)) : distance;
}
