import { VSMShadowMap, type Light, type LightShadow, type SpotLight, type WebGLRenderer } from 'three';
import type { Client } from './Frame.js';
import { canReadLogs } from './shaders/logShadows.js';
import { WARNINGS } from './Warnings.js';

/** Knows which shadow maps hold a logarithm, and has one drawn again when that is to change. */
export class ShadowMaps {
  private readonly logged = new Set<LightShadow>();
  private isReadable?: boolean;

  constructor(private readonly renderer: WebGLRenderer) {}

  /** Before three.js draws the maps of these lights. Returns whether they are to hold a logarithm. */
  choose(lights: Light[], { shadows, warn }: Client): boolean {
    const { logged } = this;
    const { shadowMap } = this.renderer;
    let isUsed = false;
    for (let i = 0; shadowMap.enabled && i < lights.length; i++) {
      const { shadow } = lights[i] as SpotLight;
      if (!shadow?.camera.isPerspectiveCamera) continue;
      isUsed = shadows && shadowMap.type !== VSMShadowMap && (this.isReadable ??= canReadLogs());
      if (shadows && !isUsed) warn(WARNINGS.stockShadows);
      if (logged.has(shadow) !== isUsed) shadow.needsUpdate = shadowMap.needsUpdate = true;
      logged[isUsed ? 'add' : 'delete'](shadow);
    }
    return isUsed;
  }

  dispose(): void {
    for (const shadow of this.logged) shadow.needsUpdate = this.renderer.shadowMap.needsUpdate = true;
  }
}
