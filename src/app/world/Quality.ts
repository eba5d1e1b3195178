/** `high` is the product. `low` is the same world from the same shaders, with fewer steps and less detail. */
export const QUALITIES = ['low', 'high'] as const;
export type Quality = (typeof QUALITIES)[number];
