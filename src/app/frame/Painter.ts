import { Vector4 } from 'three';
import { OverlayPass } from '../compare/OverlayPass.js';
import type { Rect } from '../compare/panes.js';
import { checkPicture } from '../truth/checkPicture.js';
import type { Score } from '../truth/Score.js';
import { EarthOrigin } from './EarthOrigin.js';
import type { Gpu } from './Gpu.js';
import type { LiveScene } from './LiveScene.js';
import { shadowOf, type PaneDescription, type FrameDescription } from './FrameDescription.js';

/** One for each pane, for the errors overlay to paint. Null while there are none. */
export type Scores = readonly Score[] | null;

/** A rectangle of the canvas, from the lower left. */
const toGl = ({ x, y, width, height }: Rect, description: FrameDescription) =>
  new Vector4(x, description.height - y - height, width, height);

/** Draws frames on the canvas. It aims the live scene itself, so any frame can be drawn at any time. */
export class Painter {
  private readonly overlays: OverlayPass;
  private readonly earthOrigin: EarthOrigin;

  constructor(
    private readonly gpu: Gpu,
    private readonly liveScene: LiveScene,
  ) {
    this.overlays = new OverlayPass(gpu.depth);
    this.earthOrigin = new EarthOrigin(gpu.renderer);
  }

  draw(description: FrameDescription, scores: Scores = null): void {
    const { renderer } = this.gpu;
    this.gpu.setSize(description);
    renderer.setScissorTest(false);
    if (description.panes.length > 1) renderer.clear();
    for (let i = 0; i < description.panes.length; i++)
      this.drawPane(description, i, description.panes[i].shown, scores);
  }

  /** Milliseconds to draw, up to the moment at which the GPU has finished. Aiming and resizing are left out. */
  timeDraw(description: FrameDescription, scores: Scores = null): number {
    const { gpu } = this;
    gpu.setSize(description);
    this.liveScene.aim(description.panes[0]);
    gpu.finish();
    const start = performance.now();
    this.draw(description, scores);
    gpu.finish();
    return performance.now() - start;
  }

  /** Over a frame that is on the canvas, draws the part of one pane's picture that lies within `area`. */
  drawPane(description: FrameDescription, index: number, area: Rect, scores: Scores): void {
    const { gpu, overlays } = this;
    const { renderer } = gpu;
    const pane = description.panes[index];
    const { overlay } = pane;
    if (overlay === 'precision') gpu.probeFormats();
    this.prepare(pane);
    renderer.setScissorTest(description.panes.length > 1);
    renderer.setViewport(toGl(pane.picture, description));
    renderer.setScissor(toGl(area, description));
    // A ramp reads the last depth buffer, so the planet gets its own before the content's takes its place.
    this.drawScene(pane, () => overlay !== 'errors' && overlays.draw(overlay, index, undefined));
    overlays.draw(overlay, index, scores?.[index], this.liveScene.content.rootOverPlanet !== null);
  }

  /** Paints the errors over a frame of one pane that has just been drawn with no overlay, which saves drawing it again. */
  addErrors(score: Score): void {
    this.overlays.draw('errors', 0, score);
  }

  /** Throws unless the canvas shows this frame, which must have no overlay, as the referee would draw it. */
  checkPicture(description: FrameDescription): void {
    for (const pane of description.panes) {
      const { strategy, picture, shown } = pane;
      this.prepare(pane);
      const claim = { strategy, viewport: toGl(picture, description), scissor: toGl(shown, description) };
      checkPicture(this.gpu.depth, claim, () => this.drawScene(pane));
    }
  }

  private prepare(pane: PaneDescription): void {
    const { gpu, liveScene } = this;
    liveScene.aim(pane);
    gpu.configure(pane);
    liveScene.floodlight.useShadowMap(shadowOf(pane));
  }

  private drawScene({ origin }: PaneDescription, beforeContent?: () => void): void {
    const { view, world } = this.liveScene;
    if (origin !== 'earth') return this.render(beforeContent);
    this.earthOrigin.during(view.camera, view.eye, world.placedObjects, () => this.render(beforeContent));
  }

  /** Content over the planet gets a depth buffer of its own, so that our invented ground neither buries it nor fights with it. */
  private render(beforeContent?: () => void): void {
    const { renderer, depth } = this.gpu;
    const { world, view } = this.liveScene;
    const content = this.liveScene.content.rootOverPlanet;
    if (!content) return depth.render(world.scene, view.camera);
    try {
      content.visible = false;
      depth.render(world.scene, view.camera);
      beforeContent?.();
      content.visible = true;
      renderer.autoClearColor = false;
      depth.render(content, view.camera);
    } finally {
      content.visible = true;
      renderer.autoClearColor = true;
    }
  }
}
