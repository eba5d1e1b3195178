import {
  VSMShadowMap,
  type Light,
  type LightShadow,
  type Object3D,
  type SpotLight,
  type WebGLRenderer,
} from 'three';
import { isReversed } from '../three/hostDepth.js';
import { canEditShadowChunks } from '../three/logShadows.js';
import { isOurRevision } from '../three/version.js';
import { WARNINGS } from '../warnings.js';

/** Knows which shadow maps hold a logarithm, and has one drawn again when that is to change. */
export class ShadowMaps {
  private readonly logarithmic = new Set<LightShadow>();
  private canEditChunks?: boolean;

  constructor(private readonly renderer: WebGLRenderer) {}

  /** Before three.js draws the maps of these lights. Returns whether they are to hold a logarithm. */
  prepare(lights: Light[], settings: { shadows: boolean; warn(message: string): void }): boolean {
    const { shadowMap } = this.renderer;
    if (!shadowMap.enabled) return false;
    let usesLogarithm = false;
    for (const { shadow } of lights as SpotLight[]) {
      if (!shadow?.camera.isPerspectiveCamera) continue;
      usesLogarithm = settings.shadows && this.canUseLogarithm;
      if (settings.shadows && !usesLogarithm) settings.warn(WARNINGS.stockShadows);
      if (this.logarithmic.has(shadow) !== usesLogarithm) this.redraw(shadow);
      if (usesLogarithm) this.logarithmic.add(shadow);
      else this.logarithmic.delete(shadow);
    }
    return usesLogarithm;
  }

  /** Whether a frame of these scenes that asked for logarithmic maps would have any. */
  wouldUseLogarithm(scenes: readonly Object3D[]): boolean {
    let hasPerspectiveMap = false;
    for (const scene of scenes)
      scene.traverseVisible((light) => {
        hasPerspectiveMap ||=
          light.castShadow && (light as SpotLight).shadow?.camera.isPerspectiveCamera === true;
      });
    return hasPerspectiveMap && this.renderer.shadowMap.enabled && this.canUseLogarithm;
  }

  dispose(): void {
    for (const shadow of this.logarithmic) this.redraw(shadow);
  }

  private get canUseLogarithm(): boolean {
    const { renderer } = this;
    // The edit puts in the chunk of our own copy of three.js.
    this.canEditChunks ??= isOurRevision(renderer) && canEditShadowChunks();
    return this.canEditChunks && renderer.shadowMap.type !== VSMShadowMap && !isReversed(renderer);
  }

  private redraw(shadow: LightShadow): void {
    shadow.needsUpdate = this.renderer.shadowMap.needsUpdate = true;
  }
}
