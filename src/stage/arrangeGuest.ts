import { Matrix4 } from 'three';
import { modelFrame } from '../camera/showcase.js';
import { isGuestView } from '../camera/views.js';
import { CITY_ORIGIN } from '../world/city/CityLayout.js';
import type { Guest } from '../world/Guest.js';
import type { World } from '../world/World.js';
import { distanceToGuest, unitOf } from './guestState.js';
import type { State } from './state.js';

const floating = new Matrix4();

/** Whether a state shows its guest without the planet. */
export const isAlone = (guest: Guest | null, state: State) =>
  guest ? isGuestView(state.view) && !guest.siteFor(state) : state.view === 'model';

/** Puts the guest where the state has it, and sets the planet and the sun to suit. */
export function arrangeGuest(world: World, state: State): void {
  const { guest } = world;
  const site = guest?.siteFor(state) ?? null;
  world.giveWay(site);
  world.showsPlanet = !isAlone(guest, state);
  world.isBackdrop = site !== null && isGuestView(state.view);
  // In a site's own view the hour is the site's.
  const { longitude } = site && world.isBackdrop ? site.place : CITY_ORIGIN;
  world.setSun(state.sun + (CITY_ORIGIN.longitude - longitude) / 15);
  if (!guest) return;
  const unit = unitOf(guest, state);
  const turn = world.showsPlanet ? null : state.turn;
  guest.arrange(site?.frame ?? modelFrame(guest.radiusIn(unit), turn, floating), unit);
}

/** The height that `near=auto` goes by. In its own view a guest counts as the ground. */
export function heightOver(guest: Guest | null, state: State, clearance: number): number {
  if (!guest || !isGuestView(state.view)) return clearance;
  const [site, distance] = [guest.siteFor(state), distanceToGuest(guest, state)];
  return site ? Math.min(clearance, Math.max(state.camera.altitude - site.top, distance)) : distance;
}
