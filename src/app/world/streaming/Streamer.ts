import type { ShaderMaterial } from 'three';
import type { CityLayout } from '../city/CityLayout.js';
import { ShadowTextures } from '../city/ShadowTextures.js';
import type { Environment, PatternName } from '../Environment.js';
import type { Ground } from '../planet/Ground.js';
import type { Quality } from '../Quality.js';
import type { Scenery } from '../Scenery.js';
import type { Viewpoint } from '../Viewpoint.js';
import { BuilderPool } from './BuilderPool.js';
import { Horizon } from './Horizon.js';
import type { LodNode, PartMesh } from './LodNode.js';
import type { Selection } from './LodTree.js';
import type { MaterialName } from './parts.js';
import { createTrees, type Trees } from './trees.js';

export interface StreamingOptions {
  /** Multiplies the city's area. */
  readonly cityScale: number;
  /** For a person at the controls: build a first picture from the preview image. */
  readonly preview: boolean;
  /** Called whenever something new can be drawn. */
  onChange(): void;
  onFault(message: string): void;
}

/** A change of detail takes this long, and four frames at least. */
export const FADE_SECONDS = 0.6;
export const LONGEST_FADE_STEP = 0.25;

/** Opaque things front to back, for early-Z, then clouds back to front. The same under every strategy. */
const DRAW_ORDER: Record<MaterialName, number> = {
  city: 1,
  plants: 1,
  closeSea: 2,
  sea: 2,
  closeLand: 3,
  land: 3,
  cloud: 5,
};
/** Each pattern is fetched when something that has it is first drawn. */
const PATTERNS: Record<MaterialName, readonly PatternName[]> = {
  city: ['grain'],
  plants: ['foliage'],
  closeSea: ['grain'],
  sea: [],
  closeLand: ['grain', 'details', 'canopy'],
  land: ['details'],
  cloud: [],
};
/** These are read only at `high`. */
const FINE_PATTERNS: Partial<typeof PATTERNS> = { closeLand: ['gravel', 'rock'], cloud: ['billows'] };
const FADING_ORDER = 4;
/** Turns metres into a fraction of one place in that order, for anything within 1,000,000 km. */
const ORDER_PER_METRE = 1e-9;

/** What the streamed pieces belong to. */
interface WorldParts {
  readonly layout: CityLayout;
  readonly ground: Ground;
  readonly environment: Environment;
  readonly materials: Record<MaterialName, ShaderMaterial>;
}

/** Chooses the pieces of ground, city and cloud for a view, and has workers build those that are missing. */
export class Streamer {
  /** Those chosen, placed around the eye. The list is rewritten in place, since a new one would be garbage on every frame. */
  readonly meshes: PartMesh[] = [];
  /** Settles when the `Ground` has its maps. */
  readonly started: Promise<void>;
  /** Pieces built so far, and pieces that the last choice still wanted. */
  built = 0;
  wanted = 0;
  /** Whether the picture will change with nothing new built, as `setFadeStep` is called. */
  isChangingLevel = false;

  private readonly horizon = new Horizon();
  private readonly trees: Trees;
  private readonly pool: BuilderPool;
  private readonly cityShadows: ShadowTextures;
  private readonly queue: LodNode[] = [];
  /** Built when nothing is wanted, for a camera that may move. */
  private readonly prefetchQueue: LodNode[] = [];
  private prefetchCount = 0;
  /** What the last choice was for. Null before the first. */
  private scenery: Scenery | null = null;
  private drawn = 0;
  private hasFullImagery = false;
  private selectTimer?: ReturnType<typeof setTimeout>;
  private isCityDrawn = false;
  private readonly askedPatterns = new Set<PatternName>();
  private loadingPatterns = 0;

  constructor(
    private readonly owner: WorldParts,
    private readonly view: Viewpoint,
    private readonly options: StreamingOptions,
  ) {
    this.trees = createTrees(owner.layout, owner.environment);
    this.pool = new BuilderPool(options.cityScale, options.onFault);
    this.cityShadows = new ShadowTextures(owner.environment, owner.layout, this.pool, () =>
      this.selectAgain(),
    );
    this.started = this.start();
    this.started.catch((error: Error) => options.onFault(`The planet could not be built: ${error.message}`));
  }

  /** True when the last choice has all that it will ever get. */
  get isSettled(): boolean {
    if (this.scenery?.showsPlanet === false) return true;
    const hasTextures = this.hasFullImagery && this.cityShadows.isCurrent && this.loadingPatterns === 0;
    return hasTextures && this.wanted === 0 && !this.isChangingLevel;
  }

  /** How far, from 0 to 1, the next choice advances cross-fades between levels of detail. At 1 there are none. */
  setFadeStep(share: number): void {
    this.selection.fadeStep = share;
  }

  /** Starts on the pieces that a later frame of a clip is known to lack. Their children are found by a later call. */
  buildAhead(view: Viewpoint, scenery: Scenery): void {
    this.walk(view, scenery, {
      fadeStep: 1,
      shares: { before: new Map(), after: new Map() },
      draw() {},
      prefetch() {},
      // All at once, past the pool's limit: the main thread is about to draw, and cannot hand out more until it is done.
      request: (node) => void (node.building || this.build(node)),
    });
  }

  /** Chooses and places what to draw from the viewpoint as it now stands, and asks for what is missing. */
  select(scenery: Scenery): void {
    const { trees, view } = this;
    const { ground } = this.owner;
    const { site, showsPlanet, fades } = scenery;
    // A frame of a clip evicts nothing while it is being chosen, so the last frame's pieces go now.
    if (fades && fades !== this.scenery?.fades) for (const tree of Object.values(trees)) tree.trim();
    if (site !== this.site) trees.clouds.markAllOutdated();
    if (site !== this.site || scenery.quality !== this.quality) {
      trees.ground.markAllOutdated();
      trees.city.markAllOutdated();
    }
    this.scenery = scenery;
    this.drawn = this.wanted = this.prefetchCount = 0;
    this.isCityDrawn = false;
    fades?.after.clear();
    const selection = fades
      ? { ...this.selection, fadeStep: fades.step, shares: fades, prefetch() {} }
      : this.selection;
    this.isChangingLevel = this.walk(view, scenery, selection) && !fades;
    if (this.selection.fadeStep < 1) this.selection.fadeStep = 0;
    this.cityShadows.follow(view, this.isCityDrawn, site);
    this.meshes.length = this.drawn;
    this.queue.length = this.wanted;
    this.prefetchQueue.length = this.prefetchCount;
    if (ground.hasMaps && showsPlanet) this.dispatch();
  }

  private get site(): Scenery['site'] {
    return this.scenery?.site ?? null;
  }

  private get quality(): Quality {
    return this.scenery?.quality ?? 'low';
  }

  /** Returns whether a change of level is left unfinished. */
  private walk(view: Viewpoint, { site, hidden, showsPlanet }: Scenery, selection: Selection): boolean {
    if (!showsPlanet) return false;
    const { horizon } = this;
    const { ground, city, clouds } = this.trees;
    const hasCity = !hidden.includes('city') && this.owner.ground.hasCity(site);
    const hasClouds = !hidden.includes('clouds') && this.hasFullImagery;
    horizon.reset(view);
    ground.select(view, horizon, selection);
    if (hasCity) city.select(view, horizon, selection);
    if (hasClouds) clouds.select(view, horizon, selection);
    return ground.isFading || (hasCity && city.isFading) || (hasClouds && clouds.isFading);
  }

  private readonly selection: Selection & { fadeStep: number } = {
    fadeStep: 1,
    draw: (node, distance, opacity) => {
      this.isCityDrawn ||= node.address.layer === 'city';
      for (let i = 0; i < node.meshes.length; i++) {
        const mesh = node.meshes[i];
        const isSea = mesh.materialName === 'sea' || mesh.materialName === 'closeSea';
        if (isSea && this.scenery?.hidden.includes('sea')) continue;
        this.need(PATTERNS[mesh.materialName]);
        if (this.quality === 'high') this.need(FINE_PATTERNS[mesh.materialName]);
        this.view.relative(node.frame, mesh.matrixWorld);
        mesh.opacity = opacity;
        // The last draw of a fade leaves this off in the shared material, and the referee would take it for glass.
        mesh.material.depthWrite = !mesh.material.transparent;
        mesh.renderOrder =
          Math.max(DRAW_ORDER[mesh.materialName], opacity < 1 ? FADING_ORDER : 0) +
          (mesh.materialName === 'cloud' ? -distance : distance) * ORDER_PER_METRE;
        this.meshes[this.drawn++] = mesh;
      }
    },
    request: (node) => {
      if (!node.built || this.hasFullImagery) this.queue[this.wanted++] = node;
    },
    prefetch: (node) => {
      // On a slow device that stands still, the time is better spent on ground truth.
      if (this.selection.fadeStep < 1 && this.hasFullImagery) this.prefetchQueue[this.prefetchCount++] = node;
    },
  };

  private async start(): Promise<void> {
    const { pool, options } = this;
    const { environment, ground } = this.owner;
    const [maps, { air }] = await Promise.all([
      pool.started,
      pool.loadHere(['air']),
      options.preview ? null : pool.loaded,
    ]);
    environment.setMaps(air, maps.ceilings);
    this.need(['puffs']);
    ground.setMaps(maps);
    this.selectAgain();
    void pool.loaded.then((weather) => {
      environment.setPattern('weather', weather);
      this.hasFullImagery = true;
      this.selectAgain();
    });
  }

  private need(patterns?: readonly PatternName[]): void {
    for (let i = 0; patterns && i < patterns.length; i++)
      if (!this.askedPatterns.has(patterns[i])) void this.load(patterns[i]);
  }

  private async load(name: PatternName): Promise<void> {
    this.askedPatterns.add(name);
    this.loadingPatterns++;
    const [map] = await this.pool.loadAside([name]);
    if (map) this.owner.environment.setPattern(name, map);
    this.loadingPatterns--;
    this.selectAgain();
  }

  private dispatch(): void {
    const queue = this.wanted > 0 ? this.queue : this.prefetchQueue;
    this.cityShadows.dispatch(this.site);
    // Clouds and the city first, since only some workers build them. All build ground.
    for (const layer of ['city', 'cloud', 'ground'] as const) {
      while (this.pool.hasRoomFor(layer)) {
        let next: LodNode | undefined;
        for (const node of queue)
          if (node.address.layer === layer && !node.building && node.priority > (next?.priority ?? -1))
            next = node;
        if (!next) break;
        void this.build(next);
      }
    }
  }

  private async build(node: LodNode): Promise<void> {
    const { site, quality } = this;
    const { address } = node;
    node.building = true;
    // While levels fade, as in flight, each one is seen, so none may be a draft.
    const isStill = (this.scenery?.fades?.step ?? this.selection.fadeStep) === 1;
    const isDraft =
      (!node.built || node.outdated) && (address.level === 0 || (node.isIntermediate && isStill));
    const built = await this.pool.run(address.layer, (builder) =>
      builder.build(address, { isDraft, quality }, site),
    );
    node.building = false;
    node.outdated = site !== this.site || (address.layer !== 'cloud' && quality !== this.quality);
    if (!node.evicted) node.fill(built, this.owner.materials);
    this.built++;
    // Once the picture is final, a piece can only be a prefetched one, and nobody need hear of it.
    if (this.isSettled && this.scenery) this.select(this.scenery);
    else this.selectSoon();
  }

  /** Tiles come in bursts, and one selection serves all those that are waiting. */
  private selectSoon(): void {
    this.selectTimer ??= setTimeout(() => {
      this.selectTimer = undefined;
      this.selectAgain();
    });
  }

  /** Choosing again at once, without waiting for a frame, keeps the builders busy on a slow device. */
  private selectAgain(): void {
    if (this.scenery) this.select(this.scenery);
    this.options.onChange();
  }
}
