import { Vector3, type IUniform, type Texture } from 'three';
import type { Environment } from '../Environment.js';
import { smoothstep } from '../../../common/maths.js';
import type { Footprint } from '../planet/Clearing.js';
import type { BuilderPool } from '../streaming/BuilderPool.js';
import { textureOf } from '../streaming/LodNode.js';
import type { TextureData } from '../streaming/parts.js';
import type { Viewpoint } from '../Viewpoint.js';
import { BLOCK, CITY_FRAME, TO_CITY, type CityLayout } from './CityLayout.js';
import { middleOf, type Corner } from './outlines.js';
import { nearArea, shadowAxes, WHOLE_CITY } from './shadowViews.js';

/** Metres to a pixel, between which the shadows of small things fade away. */
const [SHARP, GONE] = [0.3, 0.55];

const eye = new Vector3();
const ahead = new Vector3();

/** Textures that a worker makes again whenever what they depend on has changed. */
class WorkerTextures {
  wantedKey = '';
  private currentKey = '';
  private isBusy = false;

  constructor(private readonly uniforms: IUniform<Texture | null>[]) {
    for (const uniform of uniforms)
      uniform.value = textureOf({ data: new Uint8Array(2), size: 1, channels: 2 });
  }

  get isCurrent(): boolean {
    return this.wantedKey === '' || this.wantedKey === this.currentKey;
  }

  async rebuild(make: () => Promise<TextureData[]>, done: () => void): Promise<void> {
    const { wantedKey, uniforms } = this;
    if (this.isBusy) return;
    this.isBusy = true;
    (await make()).forEach((data, k) => {
      uniforms[k].value?.dispose();
      uniforms[k].value = textureOf(data);
    });
    this.currentKey = wantedKey;
    this.isBusy = false;
    done();
  }
}

/** Keeps the city's two shadow maps up to date: that of all its buildings, and that of everything where the camera looks. */
export class ShadowTextures {
  private readonly far: WorkerTextures;
  private readonly near: WorkerTextures;
  private block: Corner = [0, 0];

  constructor(
    private readonly environment: Environment,
    private readonly layout: CityLayout,
    private readonly pool: BuilderPool,
    private readonly onChange: () => void,
  ) {
    const { farShadows, nearShadows, closeness } = environment.uniforms;
    this.far = new WorkerTextures([farShadows]);
    this.near = new WorkerTextures([nearShadows, closeness]);
  }

  get isCurrent(): boolean {
    return this.far.isCurrent && this.near.isCurrent;
  }

  /** A `site` levels the ground around it, and so changes the hills' shadows. */
  follow(view: Viewpoint, isCityDrawn: boolean, site: Footprint | null): void {
    const { layout, environment } = this;
    view.eyeIn(CITY_FRAME, eye);
    ahead.set(0, 0, -1).applyQuaternion(view.camera.quaternion).transformDirection(TO_CITY);
    // Where the view meets the ground, or not far ahead if it looks along it.
    const distance = Math.min(eye.z / Math.max(-ahead.z, 1e-9), 3 * eye.z + 45);
    const { x, y } = eye.addScaledVector(ahead, distance);
    const isNear =
      isCityDrawn && distance > 0 && layout.distanceOutside(x, y) < 0 && layout.vAt(x, y) > -BLOCK;
    const strength = isNear ? smoothstep(GONE, SHARP, distance * view.pixelAngle) : 0;
    environment.uniforms.nearFocus.value.set(x, y, strength);
    if (strength > 0)
      this.block = [Math.floor(layout.uAt(x, y) / BLOCK), Math.floor(layout.vAt(x, y) / BLOCK)];
    this.far.wantedKey = isCityDrawn
      ? environment.hourText + environment.quality + (site ? JSON.stringify(site) : '')
      : '';
    this.near.wantedKey = strength > 0 ? `${this.far.wantedKey} ${this.block.join()}` : '';
  }

  /** Starts whatever `follow` found to be out of date. */
  dispatch(site: Footprint | null): void {
    if (this.isCurrent) return;
    const { pool, block, environment } = this;
    const { quality, uniforms } = environment;
    const light = environment.cityLight.toArray();
    if (!this.far.isCurrent) {
      void this.far.rebuild(
        () => pool.runPinned((builder) => builder.castFarShadows(light, quality, site)),
        () => {
          uniforms.farAxes.value = shadowAxes(WHOLE_CITY, light);
          this.onChange();
        },
      );
    }
    if (this.near.isCurrent) return;
    void this.near.rebuild(
      () => pool.runPinned((builder) => builder.castNearShadows(block, light, quality, site)),
      () => {
        const area = nearArea(middleOf(this.layout.outline(...block)));
        uniforms.nearAxes.value = [...shadowAxes(area, light), ...shadowAxes(area, [0, 0, 1])];
        this.onChange();
      },
    );
  }
}
