import type { Material } from 'three';

export const describe = (material: Material) => `${material.type} "${material.name || material.uuid}"`;

/** Reports what cannot work, once for each cause. */
export class Warnings {
  private readonly said = new Set<string>();

  constructor(private readonly report = (message: string) => console.warn(`planet-depth: ${message}`)) {}

  once(message: string): void {
    if (this.said.has(message)) return;
    this.said.add(message);
    this.report(message);
  }
}
