import { transfer } from 'comlink';
import { CityLayout } from '../city/CityLayout.js';
import type { Corner } from '../city/outlines.js';
import { loadMap, plainMap, type FirstMaps, type MapName } from '../maps.js';
import { buildCloudTile, type CloudMaps } from '../planet/buildCloudTile.js';
import { buildGroundTile } from '../planet/buildGroundTile.js';
import type { Footprint } from '../planet/Clearing.js';
import { EarthMap, type MapData } from '../planet/EarthMap.js';
import { Horizons } from '../planet/Horizons.js';
import type { Imagery } from '../planet/paintGround.js';
import { FIRST_FIELD_LEVEL, FIRST_SCATTER_LEVEL } from '../planet/closeLevels.js';
import { Relief } from '../planet/Relief.js';
import { Watercourses } from '../planet/Watercourses.js';
import type { Quality } from '../Quality.js';
import { buffersOf, type BuiltNode, type Fineness, type NodeAddress, type TextureData } from './parts.js';

const cityCode = () => import('../city/building.js');

const closeWorkAt = async (level: number, quality: Quality) => ({
  ...(level >= FIRST_FIELD_LEVEL && (await import('../planet/paintFields.js'))),
  ...(level >= FIRST_SCATTER_LEVEL[quality] && (await import('../planet/scatter.js'))),
});

const handedOver = (textures: TextureData[]) =>
  transfer(
    textures,
    textures.map(({ data }) => data.buffer as ArrayBuffer),
  );

/** Builds the world's pieces. It runs in workers, or on the main thread if they fail. */
export class Builder {
  private relief!: Relief;
  private horizons!: Horizons;
  private clouds!: CloudMaps;
  private imagery!: Imagery;
  /** The one that the relief is cleared for, as JSON. */
  private footprint = 'null';
  private hasFullImagery = false;

  /** Each image is decoded by one builder, and then handed to all. */
  async loadMap(name: MapName): ReturnType<typeof loadMap> {
    const loaded = await loadMap(name);
    return transfer(loaded, loaded.map ? [loaded.map.data.buffer] : []);
  }

  start(cityScale: number, maps: FirstMaps): void {
    this.relief = new Relief(maps, new CityLayout(cityScale));
    this.horizons = new Horizons(this.relief);
    this.clouds = { ceilings: new EarthMap(maps.ceilings), weather: new EarthMap(plainMap([0])) };
    this.imagery = {
      land: new EarthMap(maps.preview),
      depths: new EarthMap(maps.depths),
      lights: new EarthMap(plainMap([0])),
      streams: new Watercourses(maps.streams),
    };
  }

  /** Without `land`, the preview stays. */
  setFullImagery(land: MapData | null, lights: MapData, weather: MapData): void {
    this.clouds = { ...this.clouds, weather: new EarthMap(weather) };
    this.imagery = {
      ...this.imagery,
      ...(land && { land: new EarthMap(land) }),
      lights: new EarthMap(lights),
    };
    this.hasFullImagery = true;
  }

  async build(address: NodeAddress, fineness: Fineness, footprint: Footprint | null): Promise<BuiltNode> {
    const { relief } = this;
    const closeWork = address.layer === 'ground' ? await closeWorkAt(address.level, fineness.quality) : {};
    const city = address.layer === 'city' ? await cityCode() : null;
    this.clearFor(footprint);
    let node: BuiltNode;
    if (city) node = city.buildCityChunk(address, relief, fineness);
    else if (address.layer === 'cloud') node = buildCloudTile(address, this.clouds, footprint);
    else
      node = {
        ...buildGroundTile(
          address,
          { relief, horizons: this.horizons, imagery: this.imagery, ...closeWork },
          fineness,
        ),
        provisional: fineness.isDraft || !this.hasFullImagery,
      };
    return transfer(node, buffersOf(node));
  }

  /** `light` points at the sun or the moon, in the city's coordinates. */
  async castFarShadows(
    light: number[],
    quality: Quality,
    footprint: Footprint | null,
  ): Promise<TextureData[]> {
    const city = await cityCode();
    this.clearFor(footprint);
    return handedOver(city.castFarShadows(this.relief, light, quality));
  }

  async castNearShadows(
    block: Corner,
    light: number[],
    quality: Quality,
    footprint: Footprint | null,
  ): Promise<TextureData[]> {
    const city = await cityCode();
    this.clearFor(footprint);
    return handedOver(city.castNearShadows(this.relief, block, light, quality));
  }

  /** Call this after the last `await` of a job, since another job may run meanwhile. */
  private clearFor(footprint: Footprint | null): void {
    if (JSON.stringify(footprint) === this.footprint) return;
    this.footprint = JSON.stringify(footprint);
    this.relief.setClearing(footprint);
    this.horizons.clear();
  }
}
