import { Vector3, type IUniform, type Texture } from 'three';
import type { Environment } from '../Environment.js';
import { smoothstep } from '../../common/maths.js';
import type { BuilderPool } from '../streaming/BuilderPool.js';
import { textureOf } from '../streaming/LodNode.js';
import type { TextureData } from '../streaming/parts.js';
import type { Viewpoint } from '../Viewpoint.js';
import { BLOCK, CITY_FRAME, TO_CITY, type CityLayout } from './CityLayout.js';
import { PROP_BLOCKS } from './shadowArea.js';

/** Metres to a pixel, between which the shadows of small things fade away. */
const [SHARP, GONE] = [0.3, 0.55];

const eye = new Vector3();
const ahead = new Vector3();

/** A texture that a worker makes again whenever what it depends on has changed. */
class WorkerTexture {
  wantedKey = '';
  private currentKey = '';
  private isBusy = false;

  constructor(private readonly uniform: IUniform<Texture | null>) {
    uniform.value = textureOf({ data: new Uint8Array(2), size: 1, channels: 2 });
  }

  get isCurrent(): boolean {
    return this.wantedKey === '' || this.wantedKey === this.currentKey;
  }

  async rebuild(make: () => Promise<TextureData>, done: () => void): Promise<void> {
    const { wantedKey, uniform } = this;
    if (this.isBusy) return;
    this.isBusy = true;
    const texture = textureOf(await make());
    uniform.value?.dispose();
    uniform.value = texture;
    this.currentKey = wantedKey;
    this.isBusy = false;
    done();
  }
}

/** Keeps the city's shadows up to date: those of all its buildings, and of small things where the camera looks. */
export class ShadowTextures {
  private readonly buildings: WorkerTexture;
  private readonly props: WorkerTexture;
  private west = 0;
  private south = 0;

  constructor(
    private readonly environment: Environment,
    private readonly layout: CityLayout,
    private readonly pool: BuilderPool,
    private readonly onChange: () => void,
  ) {
    this.buildings = new WorkerTexture(environment.uniforms.shadows);
    this.props = new WorkerTexture(environment.uniforms.propShadows);
  }

  get isCurrent(): boolean {
    return this.buildings.isCurrent && this.props.isCurrent;
  }

  follow(view: Viewpoint, isCityDrawn: boolean): void {
    const { uniforms, hourText } = this.environment;
    view.eyeIn(CITY_FRAME, eye);
    ahead.set(0, 0, -1).applyQuaternion(view.camera.quaternion).transformDirection(TO_CITY);
    // Where the view meets the ground, or not far ahead if it looks along it.
    const distance = Math.min(eye.z / Math.max(-ahead.z, 1e-9), 3 * eye.z + 45);
    const { x, y } = eye.addScaledVector(ahead, distance);
    const isNear = isCityDrawn && distance > 0 && y > -BLOCK && this.layout.distanceOutside(x, y) < BLOCK;
    const strength = isNear ? smoothstep(GONE, SHARP, distance * view.pixelAngle) : 0;
    uniforms.propFocus.value.set(x, y, strength);
    const [west, south] = [Math.floor(x / BLOCK) - 1, Math.floor(y / BLOCK) - 1];
    const isSame = west === this.west && south === this.south && this.buildings.wantedKey === hourText;
    if (strength === 0) this.props.wantedKey = '';
    else if (!isSame || this.props.wantedKey === '') this.props.wantedKey = `${hourText} ${west} ${south}`;
    this.buildings.wantedKey = isCityDrawn ? hourText : '';
    this.west = west;
    this.south = south;
  }

  /** Starts whatever `follow` found to be out of date. */
  dispatch(): void {
    if (this.isCurrent) return;
    const { pool, west, south, environment } = this;
    const light = environment.cityLight.toArray();
    if (!this.buildings.isCurrent)
      void this.buildings.rebuild(
        () => pool.runPinned((builder) => builder.castShadows(light)),
        this.onChange,
      );
    if (this.props.isCurrent) return;
    void this.props.rebuild(
      () => pool.run('city', (builder) => builder.castPropShadows(west, south, light)),
      () => {
        environment.uniforms.propArea.value.set(west * BLOCK, south * BLOCK, 1 / (PROP_BLOCKS * BLOCK));
        this.onChange();
      },
    );
  }
}
