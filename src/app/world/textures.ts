import { LinearFilter, LinearMipmapLinearFilter, LinearMipmapNearestFilter, type Texture } from 'three';
import type { Quality } from './Quality.js';

/**
 * At `high` every texture blends its mipmaps, and for those three.js turns on anisotropic filtering. At `low` only a
 * pattern, which would alias badly, has mipmaps.
 */
export function setFiltering(texture: Texture, quality: Quality, { isPattern = false } = {}): void {
  const lowFilter = isPattern ? LinearMipmapNearestFilter : LinearFilter;
  const minFilter = quality === 'high' ? LinearMipmapLinearFilter : lowFilter;
  if (texture.minFilter === minFilter) return;
  // WebGL fixes the number of levels when a texture is first stored.
  texture.dispose();
  texture.minFilter = minFilter;
  texture.generateMipmaps = minFilter !== LinearFilter;
  texture.needsUpdate = true;
}
