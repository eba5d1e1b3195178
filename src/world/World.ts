import { Group, Scene, Vector3, type Matrix4, type Mesh, type ShaderMaterial } from 'three';
import { Blueprint } from './blueprint/Blueprint.js';
import { BLOCK, CITY_FRAME, CityLayout } from './city/CityLayout.js';
import { BLOCKS_PER_ROOT, LANDMARK_COUNT } from './city/detail.js';
import { ShadowTextures } from './city/ShadowTextures.js';
import { upAt, type Geodetic } from './ellipsoid.js';
import { Environment } from './Environment.js';
import type { UserContent, Site } from './UserContent.js';
import { createMaterials, setLamp, type Lamp } from './materials.js';
import { EarthMap } from './planet/EarthMap.js';
import { Relief } from './planet/Relief.js';
import { FACE_SIZE } from './planet/TileGrid.js';
import { Backdrop } from './sky/Backdrop.js';
import { Sky } from './sky/Sky.js';
import { Spacecraft } from './Spacecraft.js';
import { BuilderPool } from './streaming/BuilderPool.js';
import { Horizon } from './streaming/Horizon.js';
import { LodNode } from './streaming/LodNode.js';
import { LodTree, type Selection } from './streaming/LodTree.js';
import type { Hideable, Layer, MaterialName } from './streaming/parts.js';
import type { Viewpoint } from './Viewpoint.js';

export interface WorldOptions {
  /** Multiplies the city's area. */
  readonly cityScale: number;
  /** For a person at the controls: build a first picture from the preview image. */
  readonly preview: boolean;
  /** Called whenever something new can be drawn. */
  onChange(): void;
  onFault(message: string): void;
}

/** Opaque things front to back, for early-Z, then clouds back to front. The same under every strategy. */
const DRAW_ORDER: Record<MaterialName, number> = {
  city: 1,
  scatter: 1,
  closeSea: 2,
  sea: 2,
  closeLand: 3,
  land: 3,
  cloud: 5,
};
const FADING_ORDER = 4;
/** Pixels across at which a chunk of the city refines, for each level. */
const CITY_SPLITS = [230, 380, 420, 620];

/** Pixels across under which a chunk of the city is not drawn. */
const CITY_HIDDEN_BELOW = 10;

const up = new Vector3();
const eye = new Vector3();

function createTrees(city: CityLayout): Record<'ground' | 'city' | 'clouds', LodTree> {
  const cube = (layer: Layer) =>
    [0, 1, 2, 3, 4, 5].map((face) => new LodNode({ layer, face, level: 0, x: 0, y: 0 }, FACE_SIZE));
  const side = BLOCKS_PER_ROOT * BLOCK;
  const chunks: LodNode[] = [];
  const addChunk = (face: number, x: number, y: number) =>
    chunks.push(new LodNode({ layer: 'city', face, level: 0, x, y }, side));
  for (let y = 0; y * side < city.depth; y++) {
    for (let x = Math.floor(-city.halfWidth / side); x * side < city.halfWidth; x++) addChunk(0, x, y);
  }
  for (let landmark = 1; landmark <= LANDMARK_COUNT; landmark++) addChunk(landmark, 0, 0);
  return {
    ground: new LodTree(cube('ground'), {
      capacity: 600,
      hideBelow: 0,
      splitAbove: (node) => (node.size > 1000 ? 230 : 330),
    }),
    city: new LodTree(chunks, {
      capacity: 200,
      hideBelow: CITY_HIDDEN_BELOW,
      mayShow: (root, view) => {
        const distance = view.eyeIn(CITY_FRAME, eye).length() - 2 * city.depth;
        const pixelAngle = Math.min(view.pixelAngle, view.shadowView?.pixelAngle ?? Infinity);
        return root.size >= CITY_HIDDEN_BELOW * distance * pixelAngle;
      },
      splitAbove: (node) => CITY_SPLITS[node.address.level],
    }),
    clouds: new LodTree(cube('cloud'), {
      capacity: 280,
      hideBelow: 0,
      isBlended: true,
      splitAbove: () => 240,
    }),
  };
}

/** The planet, its sky and the city, streamed in around a viewpoint. It knows nothing of depth strategies. */
export class World {
  readonly scene = new Scene();
  readonly environment = new Environment();
  readonly materials: Record<MaterialName, ShaderMaterial> = createMaterials(this.environment);
  readonly spacecraft = new Spacecraft();
  /** Every mesh of the last `update` that takes part in the depth test. */
  readonly surfaces: Mesh[] = [];
  /** Settles when `groundHeight` knows the real ground. */
  readonly started: Promise<void>;
  content: UserContent | null = null;
  /** False leaves only the content, before a plain backdrop. */
  showsPlanet = true;
  /** True if the content is drawn over the planet, and not in it. */
  drawsContentOverPlanet = false;
  /** While it is set, it is shown in place of the content. */
  blueprint: Blueprint | null = null;
  hidden: readonly Hideable[] = [];
  /** Pieces built so far, and pieces that the last `update` still wanted. */
  built = 0;
  wanted = 0;
  /** Whether the picture will change with nothing new built, as `setFadeStep` is called. */
  isChangingLevel = false;

  private readonly sky = new Sky(this.environment);
  private readonly backdrop = new Backdrop();
  private readonly streamed = new Group();
  private readonly horizon = new Horizon();
  private readonly layout: CityLayout;
  private readonly trees: ReturnType<typeof createTrees>;
  private readonly pool: BuilderPool;
  private readonly cityShadows: ShadowTextures;
  private readonly queue: LodNode[] = [];
  /** Built when nothing is wanted, for a camera that may move. */
  private readonly prefetchQueue: LodNode[] = [];
  private prefetchCount = 0;
  private builtBlueprint: Blueprint | null = null;
  private relief: Relief | null = null;
  private site: Site | null = null;
  private view!: Viewpoint;
  private drawn = 0;
  private hasFullImagery = false;
  private selectTimer?: ReturnType<typeof setTimeout>;
  private isCityDrawn = false;

  constructor(private readonly options: WorldOptions) {
    this.layout = new CityLayout(options.cityScale);
    this.trees = createTrees(this.layout);
    this.scene.add(this.sky, this.backdrop, this.streamed, this.spacecraft);
    this.pool = new BuilderPool(options.cityScale, options.onFault);
    this.cityShadows = new ShadowTextures(this.environment, this.layout, this.pool, () => this.selectAgain());
    this.started = this.start();
    this.started.catch((error: Error) => options.onFault(`The planet could not be built: ${error.message}`));
  }

  /** True when the last `update` has all that it will ever get, so the picture is final. */
  get isSettled(): boolean {
    if (this.content?.isSettled === false) return false;
    if (!this.showsPlanet) return true;
    return this.hasFullImagery && this.wanted === 0 && this.cityShadows.isCurrent && !this.isChangingLevel;
  }

  /** The content's part of `surfaces`. */
  get contentSurfaces(): readonly Mesh[] {
    return this.content?.root.visible ? this.content.meshes : [];
  }

  /** How far, from 0 to 1, the next `update` advances cross-fades between levels of detail. At 1 there are none. */
  setFadeStep(share: number): void {
    this.selection.fadeStep = share;
  }

  /** `hour` is the solar time in the city. */
  setSun(hour: number): void {
    this.environment.setSun(hour);
  }

  /** Clouds take no part in it. */
  setLamp(lamp: Lamp | null): void {
    for (const [look, material] of Object.entries(this.materials))
      if (look !== 'cloud') setLamp(material, lamp);
  }

  /** `frame` is the building's place, or null to take it away. */
  showBlueprint(frame: Matrix4 | null): void {
    if (!frame) {
      this.blueprint?.removeFromParent();
      this.blueprint = null;
      return;
    }
    if (!this.blueprint) this.scene.add((this.blueprint = this.builtBlueprint ??= new Blueprint()));
    this.blueprint.frame.copy(frame);
  }

  setContent(content: UserContent | null): void {
    this.content?.root.removeFromParent();
    this.content?.dispose();
    this.content = content;
    if (content) this.scene.add(content.root);
  }

  /** Clears the ground, the sea, the clouds and the city from the place of the user's content. */
  setSite(site: Site | null): void {
    if (site === this.site) return;
    this.site = site;
    this.relief?.setClearing(site);
    this.trees.ground.markAllOutdated();
    this.trees.clouds.markAllOutdated();
  }

  /** The height of the ground, the sea or the street, in metres above the ellipsoid. */
  groundHeight(place: Readonly<Geodetic>): number {
    return this.relief?.surfaceHeightAt(upAt(place, up)) ?? 0;
  }

  /** Chooses and places what to draw, and asks for what is missing. */
  update(view: Viewpoint): void {
    const { surfaces, streamed, queue } = this;
    this.view = view;
    this.drawn = this.wanted = this.prefetchCount = 0;
    this.environment.update(view);
    this.horizon.reset(view);
    this.sky.visible = this.showsPlanet;
    this.sky.air.visible = !this.hidden.includes('atmosphere');
    this.environment.uniforms.hasAir.value = Number(this.sky.air.visible);
    this.backdrop.visible = !this.showsPlanet;
    this.isCityDrawn = this.isChangingLevel = false;
    if (this.showsPlanet) {
      this.select(this.trees.ground);
      if (!this.hidden.includes('city') && this.relief?.hasCity !== false) this.select(this.trees.city);
      if (!this.hidden.includes('clouds')) this.select(this.trees.clouds);
    }
    if (this.selection.fadeStep < 1) this.selection.fadeStep = 0;
    this.cityShadows.follow(view, this.isCityDrawn);
    // The list is rewritten in place: adding and removing children would make garbage on every frame.
    streamed.children.length = this.drawn;
    if (this.spacecraft.visible) {
      this.spacecraft.follow(view);
      surfaces[this.drawn++] = this.spacecraft;
    }
    if (this.blueprint) {
      this.blueprint.follow(view);
      for (const mesh of this.blueprint.meshes) surfaces[this.drawn++] = mesh;
    }
    if (this.content) {
      this.content.place(view, this.showsPlanet ? this.environment.uniforms.sun.value : null);
      const { site } = this;
      const isBeyondHorizon = site && view.isBeyondHorizon(site.frame, 2 * site.radius, site.top);
      this.content.root.visible = !isBeyondHorizon && !this.blueprint;
      for (const mesh of this.contentSurfaces) surfaces[this.drawn++] = mesh;
    }
    surfaces.length = this.drawn;
    queue.length = this.wanted;
    this.prefetchQueue.length = this.prefetchCount;
    if (this.relief && this.showsPlanet) this.dispatch();
  }

  private select(tree: LodTree): void {
    tree.select(this.view, this.horizon, this.selection);
    this.isChangingLevel ||= tree.isFading;
  }

  private readonly selection: Selection & { fadeStep: number } = {
    fadeStep: 1,
    draw: (node, distance, opacity) => {
      this.isCityDrawn ||= node.address.layer === 'city';
      for (let i = 0; i < node.meshes.length; i++) {
        const mesh = node.meshes[i];
        if ((mesh.materialName === 'sea' || mesh.materialName === 'closeSea') && this.hidden.includes('sea'))
          continue;
        this.view.relative(node.frame, mesh.matrixWorld);
        mesh.opacity = opacity;
        mesh.renderOrder =
          Math.max(DRAW_ORDER[mesh.materialName], opacity < 1 ? FADING_ORDER : 0) +
          (mesh.materialName === 'cloud' ? -distance : distance) * 1e-9;
        this.streamed.children[this.drawn] = this.surfaces[this.drawn] = mesh;
        this.drawn++;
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
    const { pool, options, environment } = this;
    const names = ['grain', 'rocks'] as const;
    const [maps, patterns] = await Promise.all([
      pool.started,
      pool.loadHere(names),
      options.preview ? null : pool.loaded,
    ]);
    for (const name of names) environment.setPattern(name, patterns[name]);
    const [heights, coasts, ranges] = [maps.heights, maps.coasts, maps.ranges].map(
      (map) => new EarthMap(map),
    );
    this.relief = new Relief({ heights, coasts, ranges }, this.layout);
    this.relief.setClearing(this.site);
    this.selectAgain();
    void pool.loaded.then(() => {
      this.hasFullImagery = true;
      this.selectAgain();
    });
  }

  private dispatch(): void {
    const queue = this.wanted > 0 ? this.queue : this.prefetchQueue;
    this.cityShadows.dispatch();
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
    const { site } = this;
    const { address } = node;
    node.building = true;
    // While levels fade, as in flight, each one is seen, so none may be a draft.
    const isStill = this.selection.fadeStep === 1;
    const isDraft =
      (!node.built || node.outdated) && (address.level === 0 || (node.isIntermediate && isStill));
    const built = await this.pool.run(address.layer, (builder) => builder.build(address, isDraft, site));
    node.building = false;
    node.outdated = site !== this.site;
    if (!node.evicted) node.fill(built, this.materials);
    this.built++;
    if (this.isSettled) this.update(this.view);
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
  selectAgain(): void {
    if (this.view) this.update(this.view);
    this.options.onChange();
  }
}
