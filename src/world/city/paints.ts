/** How a surface of the city looks, and what to call it when someone clicks on it. */
export interface Paint {
  readonly name: string;
  /** 0xRRGGBB, as the square root of the albedo. */
  readonly colour: number;
  readonly finish: Finish;
  /** The share of each bay's width and height that is glass. */
  readonly glazing?: readonly [number, number];
}

/** The shader tells these apart by number. */
export const Finish = { plain: 0, rough: 1, paved: 2, lamp: 3 } as const;
export type Finish = (typeof Finish)[keyof typeof Finish];

export const paint = (name: string, colour: number, finish: Finish = Finish.plain): Paint => ({
  name,
  colour,
  finish,
});

export const glass = (name: string, colour: number): Paint => ({ ...paint(name, colour), glazing: [2, 2] });

export function shaded(colour: number, factor: number): number {
  const channel = (shift: number) => Math.min(Math.round(((colour >> shift) & 255) * factor), 255) << shift;
  return channel(16) | channel(8) | channel(0);
}

export const ASPHALT = paint('road', 0x4c4d52, Finish.rough);
export const PAVEMENT = paint('pavement', 0x9c978e, Finish.paved);
export const KERB = paint('kerb', 0xb9b6ae, Finish.rough);
export const WHITE_LINE = paint('road paint', 0xe4e2da, Finish.rough);
export const YELLOW_LINE = paint('road paint', 0xe0b23c, Finish.rough);
export const GRASS = paint('lawn', 0x53703a, Finish.rough);
export const CONCRETE = paint('concrete', 0xa5a29a, Finish.rough);
export const STEEL = paint('steel', 0x3b4249);
export const LAMP = paint('lamp', 0xffe2ae, Finish.lamp);

export const PASTELS = [0xe0b880, 0xd89070, 0xe6d2a8, 0xcc7c68, 0xe4c470, 0xd9aea0, 0xe8e0d0, 0xb8bfa4];
export const STONES = [0xc9c0b0, 0xb0a898, 0xa87860, 0x9a6250, 0xd8d4cc, 0x98a0a8, 0xc4a884];
export const TOWER_FRAMES = [0xd0d4d8, 0x46525e, 0xb8b0a0, 0x7890a4, 0x5c7c80, 0xe2ded4, 0x74645a];
export const TILES = [0xa85c40, 0xb46c48, 0x96543e, 0xa0684e, 0x74706e];
export const FLAT_ROOFS = [0x8c8a86, 0x74767a, 0xa6a29a, 0x7e7468, 0xb4b4b0];
export const BRIGHTS = [0xc8382e, 0x1f66b0, 0xe8a820, 0x22886a, 0x7a3f96, 0xe06a2a, 0x1e3c5c];
export const CARS = [0xe8e8e6, 0x24262a, 0x9ea4aa, 0xb82a26, 0x28508e, 0xe6b41e, 0x56606a, 0xe8e8e6];
export const LEAVES = [0x42682e, 0x527632, 0x385c32, 0x668238];
