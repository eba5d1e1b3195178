import { Vector4 } from 'three';
import { OverlayPass } from '../compare/OverlayPass.js';
import type { Rect } from '../compare/panes.js';
import { checkPicture } from '../truth/checkPicture.js';
import type { Score } from '../truth/Score.js';
import { EarthOrigin } from './EarthOrigin.js';
import type { Gpu } from './Gpu.js';
import type { Rig } from './Rig.js';
import { shadowOf, type PaneShot, type Shot } from './Shot.js';

/** One for each pane, for the errors overlay to paint. Null while there are none. */
export type Scores = readonly Score[] | null;

/** A rectangle of the canvas, from the lower left. */
const toGl = ({ x, y, width, height }: Rect, shot: Shot) =>
  new Vector4(x, shot.height - y - height, width, height);

/** Draws shots on the canvas. It aims the rig itself, so any shot can be drawn at any time. */
export class Painter {
  private readonly overlays: OverlayPass;
  private readonly earthOrigin: EarthOrigin;

  constructor(
    private readonly gpu: Gpu,
    private readonly rig: Rig,
  ) {
    this.overlays = new OverlayPass(gpu.depth);
    this.earthOrigin = new EarthOrigin(gpu.renderer);
  }

  draw(shot: Shot, scores: Scores = null): void {
    const { renderer } = this.gpu;
    this.gpu.setSize(shot);
    renderer.setScissorTest(false);
    if (shot.panes.length > 1) renderer.clear();
    for (let i = 0; i < shot.panes.length; i++) this.drawPane(shot, i, shot.panes[i].shown, scores);
  }

  /** Milliseconds to draw, up to the moment at which the GPU has finished. Aiming and resizing are left out. */
  timeDraw(shot: Shot, scores: Scores = null): number {
    const { gpu } = this;
    gpu.setSize(shot);
    this.rig.aim(shot.panes[0]);
    gpu.finish();
    const start = performance.now();
    this.draw(shot, scores);
    gpu.finish();
    return performance.now() - start;
  }

  /** Over a shot that is on the canvas, draws the part of one pane's picture that lies within `area`. */
  drawPane(shot: Shot, index: number, area: Rect, scores: Scores): void {
    const { gpu, overlays } = this;
    const { renderer } = gpu;
    const pane = shot.panes[index];
    const { overlay } = pane;
    if (overlay === 'precision') gpu.probeFormats();
    this.prepare(pane);
    renderer.setScissorTest(shot.panes.length > 1);
    renderer.setViewport(toGl(pane.picture, shot));
    renderer.setScissor(toGl(area, shot));
    // A ramp reads the last depth buffer, so the planet gets its own before the content's takes its place.
    this.drawScene(pane, () => overlay !== 'errors' && overlays.draw(overlay, index, undefined));
    overlays.draw(overlay, index, scores?.[index], this.rig.content.rootOverPlanet !== null);
  }

  /** Paints the errors over a shot of one pane that has just been drawn with no overlay, which saves drawing it again. */
  addErrors(score: Score): void {
    this.overlays.draw('errors', 0, score);
  }

  /** Throws unless the canvas shows this shot, which must have no overlay, as the referee would draw it. */
  checkPicture(shot: Shot): void {
    for (const pane of shot.panes) {
      const { strategy, picture, shown } = pane;
      this.prepare(pane);
      const claim = { strategy, viewport: toGl(picture, shot), scissor: toGl(shown, shot) };
      checkPicture(this.gpu.depth, claim, () => this.drawScene(pane));
    }
  }

  private prepare(pane: PaneShot): void {
    const { gpu, rig } = this;
    rig.aim(pane);
    gpu.configure(pane);
    rig.floodlight.useShadowMap(shadowOf(pane));
  }

  private drawScene({ origin }: PaneShot, beforeContent?: () => void): void {
    const { view, world } = this.rig;
    if (origin !== 'earth') return this.render(beforeContent);
    this.earthOrigin.during(view.camera, view.eye, world.placedObjects, () => this.render(beforeContent));
  }

  /** Content over the planet gets a depth buffer of its own, so that our invented ground neither buries it nor fights with it. */
  private render(beforeContent?: () => void): void {
    const { renderer, depth } = this.gpu;
    const { world, view } = this.rig;
    const content = this.rig.content.rootOverPlanet;
    if (content) content.visible = false;
    depth.render(world.scene, view.camera);
    if (!content) return;
    beforeContent?.();
    content.visible = true;
    renderer.autoClearColor = false;
    depth.render(content, view.camera);
    renderer.autoClearColor = true;
  }
}
