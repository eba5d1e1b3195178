import type { Mesh } from 'three';
import { applyDrift } from '../camera/drift.js';
import { orientationOf } from '../camera/Pose.js';
import { DEGREE } from '../../common/maths.js';
import { Floodlight } from '../compare/Floodlight.js';
import type { DepthRenderer } from '../../library/lean.js';
import { toCartesian } from '../world/ellipsoid.js';
import type { StreamingOptions } from '../world/streaming/Streamer.js';
import { Viewpoint } from '../world/Viewpoint.js';
import { World } from '../world/World.js';
import { ContentHolder } from './ContentHolder.js';
import { Picker } from './Picker.js';
import type { SceneLayout } from './SceneLayout.js';
import type { PaneDescription } from './FrameDescription.js';

/*
 * The three.js camera stays at the origin, and the world moves around it in float64, so nothing jitters. Geometry,
 * detail and draw order are the same under every strategy. Layers have real gaps, and nothing uses polygon offset.
 * Opaque things are drawn mostly front to back, so a tie shows the layer underneath.
 */

/**
 * The least height of the view where it meets a surface, in metres. Float32 clipping tears holes in a
 * triangle that is a million times larger than the view, and nothing in the world has detail this fine.
 */
const MIN_VIEW_HEIGHT = 0.002;
/** Nothing stands higher, in metres. */
const TALLEST = 1e4;

/** Gives a viewpoint the pose, the lens and the drift of a scene layout. */
export function pointView(view: Viewpoint, { pose, fov, drift }: SceneLayout): void {
  toCartesian(pose, view.eye);
  orientationOf(pose, view.camera.quaternion);
  view.camera.fov = fov;
  if (drift) applyDrift(view, drift.range, drift.phase);
}

/** The three.js objects that frames are drawn from. `aim` is the one way to move them. */
export class LiveScene {
  readonly view = new Viewpoint();
  readonly world: World;
  readonly content: ContentHolder;
  readonly floodlight: Floodlight;
  readonly picker: Picker;
  private sceneLayout: SceneLayout | null = null;
  /** The library's code for `coplanar=last` is fetched when a pane first asks for it. */
  private ruleLoading: 'unasked' | 'loading' | 'done' = 'unasked';

  constructor(
    private readonly depth: DepthRenderer,
    private readonly options: StreamingOptions,
  ) {
    const { view } = this;
    this.world = new World(view, options);
    this.content = new ContentHolder(this.world, view, options.onChange);
    this.floodlight = new Floodlight(depth, this.world, view);
    this.picker = new Picker(this.world, this.content, view);
  }

  /** True when the last aim has all that it will ever get, so its picture is final. */
  get isSettled(): boolean {
    return this.content.isSettled && this.world.isSettled && this.ruleLoading !== 'loading';
  }

  /** The meshes whose pixels count. */
  get judgedMeshes(): readonly Mesh[] {
    const { world, content } = this;
    return content.isOverPlanet ? content.surfaces : [...world.surfaces, ...content.surfaces];
  }

  /** Points the camera for a pane, and arranges the scene around it. If the layout is unchanged, only near and far are set. */
  aim({ sceneLayout, range, coplanar }: PaneDescription): void {
    if (coplanar === 'last' && this.ruleLoading === 'unasked') void this.loadCoplanarRule();
    const { view } = this;
    const { camera } = view;
    camera.near = range.near;
    camera.far = range.far;
    if (sceneLayout === this.sceneLayout) return camera.updateProjectionMatrix();
    this.sceneLayout = sceneLayout;
    pointView(view, sceneLayout);
    this.floodlight.switchTo(sceneLayout.isFloodlit);
    this.arrange(sceneLayout);
    if (sceneLayout.scenery.showsPlanet) this.limitLens(sceneLayout);
  }

  private async loadCoplanarRule(): Promise<void> {
    const { onChange, onFault } = this.options;
    this.ruleLoading = 'loading';
    await import('./coplanarRule.js').then(
      ({ coplanarRule }) => (this.depth.coplanarRule = coplanarRule),
      (error: Error) =>
        onFault(`“Later face wins” did not load (${error.message}). Reload the page to try again.`),
    );
    this.ruleLoading = 'done';
    onChange();
  }

  private arrange(sceneLayout: SceneLayout): void {
    this.view.update(sceneLayout.detail.width, sceneLayout.detail.height, sceneLayout.scenery.quality);
    this.world.arrange(sceneLayout.scenery);
    this.content.arrange(sceneLayout);
  }

  /** Widens a lens that is too long for what it points at. That takes a ray into the built scene, so `sceneLayoutOf` cannot work out the limit. */
  private limitLens(sceneLayout: SceneLayout): void {
    const angle = sceneLayout.fov * DEGREE;
    if (angle * Math.max(sceneLayout.pose.altitude - TALLEST, 1) >= MIN_VIEW_HEIGHT) return;
    const least = MIN_VIEW_HEIGHT / Math.max(this.picker.distanceAt(0, 0), 1);
    if (angle >= least) return;
    this.view.camera.fov = least / DEGREE;
    this.arrange(sceneLayout);
  }
}
