import type { Range } from '../../library/lean.js';

/** Nine distances spread evenly, by ratio, across a range. They are rounded where that keeps them inside it. */
export function probeDistances({ near, far }: Range): number[] {
  return Array.from({ length: 9 }, (_, i) => {
    const distance = near * (far / near) ** (0.06 + (0.9 * i) / 8);
    return far / near > 100 ? Number(distance.toPrecision(2)) : distance;
  });
}
