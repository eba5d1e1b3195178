import { Group, Scene, type Mesh, type ShaderMaterial } from 'three';
import { DEGREE } from '../../common/maths.js';
import type { Blueprint } from './blueprint/Blueprint.js';
import { CityLayout } from './city/CityLayout.js';
import { toGeodetic } from './ellipsoid.js';
import { Environment } from './Environment.js';
import { createMaterials, setLamp, setQuality, type Lamp } from './materials.js';
import { Ground } from './planet/Ground.js';
import type { Scenery } from './Scenery.js';
import { Backdrop } from './sky/Backdrop.js';
import { Sky } from './sky/Sky.js';
import { Spacecraft } from './Spacecraft.js';
import type { MaterialName } from './streaming/parts.js';
import { Streamer, type StreamingOptions } from './streaming/Streamer.js';
import type { Viewpoint } from './Viewpoint.js';

/** In metres. A near plane that is short of either bound cuts no ground. */
const HIGHEST_GROUND = 9000;
const LOWEST_EYE = 0.5;

const below = { latitude: 0, longitude: 0, altitude: 0 };

/** The scene of the planet, its sky and the city, arranged around a viewpoint. It knows nothing of depth strategies. */
export class World {
  readonly scene = new Scene();
  readonly environment = new Environment();
  readonly materials: Record<MaterialName, ShaderMaterial> = createMaterials(this.environment);
  readonly spacecraft = new Spacecraft();
  readonly layout: CityLayout;
  readonly ground: Ground;
  readonly streamer: Streamer;
  private readonly sky = new Sky(this.environment);
  private readonly shaded = [...Object.values(this.materials), ...this.sky.materials];
  private readonly backdrop = new Backdrop();
  /** Fetched when it is first shown, and in the scene only while it is. */
  private blueprint?: Blueprint;
  private blueprintCode: 'unasked' | 'loading' | 'done' = 'unasked';
  private blueprintFrame: Scenery['blueprint'] = null;

  constructor(
    private readonly view: Viewpoint,
    private readonly options: StreamingOptions,
  ) {
    const { environment, materials } = this;
    const layout = (this.layout = new CityLayout(options.cityScale));
    this.ground = new Ground(layout);
    this.streamer = new Streamer({ layout, ground: this.ground, environment, materials }, view, options);
    const streamed = new Group();
    streamed.children = this.streamer.meshes;
    this.scene.add(this.sky, this.backdrop, streamed, this.spacecraft);
  }

  /** True when the last arrangement has all that it will ever get. */
  get isSettled(): boolean {
    return this.streamer.isSettled && this.blueprintCode !== 'loading';
  }

  /** Every mesh of its own that now takes part in the depth test. */
  get surfaces(): Mesh[] {
    const { streamer, spacecraft, blueprint } = this;
    return [
      ...streamer.meshes,
      ...(spacecraft.visible ? [spacecraft] : []),
      ...(blueprint?.parent ? blueprint.meshes : []),
    ];
  }

  /** All that is drawn from a place on Earth, lines and the user's content included. The sky has no place. */
  get placedObjects(): Mesh[] {
    const found: Mesh[] = [];
    for (const child of this.scene.children) {
      if (child !== this.sky && child !== this.backdrop)
        child.traverseVisible((object) => 'geometry' in object && found.push(object as Mesh));
    }
    return found;
  }

  /** Clouds take no part in it. */
  setLamp(lamp: Lamp | null): void {
    for (const material of Object.values(this.materials))
      if (material !== this.materials.cloud) setLamp(material, lamp);
  }

  /** Shows this scenery from the viewpoint as it now stands. */
  arrange(scenery: Scenery): void {
    const { view, environment, sky, spacecraft } = this;
    environment.update(view, scenery);
    for (const material of this.shaded) setQuality(material, scenery.quality);
    sky.visible = scenery.showsPlanet;
    sky.air.visible = !scenery.hidden.includes('atmosphere');
    sky.cut.visible = this.mayCutGround(scenery);
    this.backdrop.visible = !scenery.showsPlanet;
    this.streamer.select(scenery);
    spacecraft.visible = scenery.hasSpacecraft;
    if (spacecraft.visible) spacecraft.follow(view);
    this.blueprintFrame = scenery.blueprint;
    this.arrangeBlueprint();
  }

  /** Whether a corner of the near plane reaches as far as the ground below. */
  private mayCutGround({ site }: Scenery): boolean {
    const { camera, eye } = this.view;
    const reach =
      camera.near * Math.hypot(1, Math.tan((camera.fov * DEGREE) / 2) * Math.hypot(1, camera.aspect));
    const { altitude } = toGeodetic(eye, below);
    return (
      reach > Math.max(altitude - HIGHEST_GROUND, LOWEST_EYE) &&
      reach > altitude - this.ground.heightAt(below, site)
    );
  }

  private arrangeBlueprint(): void {
    const { blueprint, blueprintFrame: frame } = this;
    if (!frame) return void blueprint?.removeFromParent();
    if (this.blueprintCode === 'unasked') void this.loadBlueprint();
    if (blueprint && !blueprint.parent) this.scene.add(blueprint);
    blueprint?.place(this.view, frame);
  }

  private async loadBlueprint(): Promise<void> {
    const { onChange, onFault } = this.options;
    this.blueprintCode = 'loading';
    await import('./blueprint/Blueprint.js').then(
      ({ Blueprint }) => (this.blueprint = new Blueprint()),
      (error: Error) =>
        onFault(`The blueprint did not load (${error.message}). Reload the page to try again.`),
    );
    this.blueprintCode = 'done';
    this.arrangeBlueprint();
    onChange();
  }
}
