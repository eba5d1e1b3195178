import { Vector3 } from 'three';
import type { CityLayout } from '../city/CityLayout.js';
import { upAt, type Geodetic } from '../ellipsoid.js';
import type { Footprint } from './Clearing.js';
import { Relief, type ReliefMaps } from './Relief.js';

const up = new Vector3();

/** The shape of the planet, for the main thread to ask about. `site` is the place cleared for the user's content, if any. */
export class Ground {
  private relief: Relief | null = null;
  private clearedFor: Footprint | null = null;

  constructor(private readonly layout: CityLayout) {}

  /** Until it has, the planet is taken to be smooth. */
  get hasMaps(): boolean {
    return this.relief !== null;
  }

  setMaps(maps: ReliefMaps): void {
    this.relief = new Relief(maps, this.layout);
  }

  /** The height of the ground, the sea or the street, in metres above the ellipsoid. */
  heightAt(place: Readonly<Geodetic>, site: Footprint | null): number {
    return this.reliefWith(site)?.surfaceHeightAt(upAt(place, up)) ?? 0;
  }

  /** The city makes way for a site that would touch it. */
  hasCity(site: Footprint | null): boolean {
    return this.reliefWith(site)?.hasCity ?? true;
  }

  /** Null until it has its maps. */
  reliefWith(site: Footprint | null): Relief | null {
    if (this.relief && site !== this.clearedFor) {
      this.relief.setClearing(site);
      this.clearedFor = site;
    }
    return this.relief;
  }
}
