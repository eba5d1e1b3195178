import { transfer } from 'comlink';
import coastUrl from '../../../assets/coast.png';
import heightsUrl from '../../../assets/heights.png';
import previewUrl from '../../../assets/land-preview.jpg';
import landUrl from '../../../assets/land.jpg';
import lightsUrl from '../../../assets/lights.jpg';
import shallowsUrl from '../../../assets/shallows.jpg';
import { buildCityChunk } from '../city/buildCityChunk.js';
import { castPropShadows } from '../city/castPropShadows.js';
import { CityLayout } from '../city/CityLayout.js';
import { CityShadows } from '../city/CityShadows.js';
import { buildCloudTile } from '../planet/buildCloudTile.js';
import { buildGroundTile } from '../planet/buildGroundTile.js';
import type { Footprint } from '../planet/Clearing.js';
import { EarthMap } from '../planet/EarthMap.js';
import type { Imagery } from '../planet/GroundPainter.js';
import { Relief } from '../planet/Relief.js';
import { buffersOf, type BuiltNode, type NodeAddress, type TextureData } from './parts.js';

/** Builds the world's pieces. It runs in workers, or on the main thread if they fail. */
export class Builder {
  private relief!: Relief;
  private shadows?: CityShadows;
  private readonly imagery: Imagery = {
    land: EarthMap.plain(70, 84, 48),
    shallows: EarthMap.plain(60),
    lights: EarthMap.plain(0),
  };
  private provisional = true;

  /** Loads enough for a first picture. Returns what went wrong, if anything. */
  async start(cityScale: number): Promise<string[]> {
    const faults: string[] = [];
    const { imagery } = this;
    const [heights, coasts, land, shallows] = await Promise.all([
      load(heightsUrl, 'The height map', EarthMap.plain(8), faults),
      load(coastUrl, 'The coast map', EarthMap.plain(200), faults),
      load(previewUrl, 'The preview image', imagery.land, faults),
      load(shallowsUrl, 'The sea image', imagery.shallows, faults),
    ]);
    Object.assign(imagery, { land, shallows });
    this.relief = new Relief(heights, coasts, heights.localRange(), new CityLayout(cityScale));
    return faults;
  }

  /** Loads the full-size imagery. Returns what went wrong, if anything. */
  async finishLoading(): Promise<string[]> {
    const faults: string[] = [];
    const [land, lights] = await Promise.all([
      load(landUrl, 'The full-size land image', this.imagery.land, faults),
      load(lightsUrl, 'The night lights image', this.imagery.lights, faults),
    ]);
    Object.assign(this.imagery, { land, lights });
    this.provisional = false;
    return faults;
  }

  /** The maps behind the relief, for the main thread's own copy. */
  reliefMaps(): EarthMap[] {
    return [this.relief.heights, this.relief.coasts, this.relief.ranges];
  }

  /** A draft serves where only the bounds are likely to be needed, on the way down to finer tiles. */
  build(address: NodeAddress, isDraft = false, footprint: Footprint | null = null): BuiltNode {
    this.relief.setClearing(footprint);
    let node: BuiltNode;
    if (address.layer === 'city') node = buildCityChunk(address, this.relief.city);
    else if (address.layer === 'cloud') node = buildCloudTile(address, this.relief.clearing);
    else
      node = {
        ...buildGroundTile(address, this.relief, this.imagery, isDraft),
        provisional: this.provisional || isDraft,
      };
    return transfer(node, buffersOf(node));
  }

  /** `sun` points at the sun or the moon, in the city's coordinates. */
  castShadows(sun: number[]): TextureData {
    const texture = (this.shadows ??= new CityShadows(this.relief.city)).cast(sun[0], sun[1], sun[2]);
    return transfer(texture, [texture.data.buffer]);
  }

  castPropShadows(west: number, south: number, light: number[]): TextureData {
    const texture = castPropShadows(this.relief.city, west, south, light);
    return transfer(texture, [texture.data.buffer]);
  }
}

async function load(url: string, what: string, fallback: EarthMap, faults: string[]): Promise<EarthMap> {
  try {
    return await EarthMap.load(url, fallback.channels as 1 | 3);
  } catch (error) {
    faults.push(
      `${what} did not load (${(error as Error).message}), so the planet is plainer than it should be.`,
    );
    return fallback;
  }
}
