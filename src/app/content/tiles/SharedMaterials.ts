import { Texture, type Material } from 'three';

const MOST = 256;

/** Tiles repeat the same few plain materials, and three.js spends more memory on each than a small tile does. */
export class SharedMaterials {
  private readonly byAppearance = new Map<string, Material>();

  /** The material to use in this one's place. It lasts until `dispose`. */
  share(material: Material): Material {
    if (Object.values(material).some((value) => value instanceof Texture)) return material;
    const appearance = JSON.stringify({ ...material.toJSON(), uuid: '', name: '', userData: '' });
    if (!this.byAppearance.has(appearance) && this.byAppearance.size < MOST) {
      this.byAppearance.set(appearance, material);
      material.userData.isShared = true;
    }
    return this.byAppearance.get(appearance) ?? material;
  }

  dispose(): void {
    for (const material of this.byAppearance.values()) material.dispose();
  }
}
