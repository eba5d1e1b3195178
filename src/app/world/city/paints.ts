/** How a surface of the city looks, and what to call it when someone clicks on it. */
export interface Paint {
  readonly name: string;
  /** 0xRRGGBB, as the square root of the albedo. */
  readonly colour: number;
  readonly finish: Finish;
  /** The share of each bay's width and height that is glass. */
  readonly glazing?: readonly [number, number];
}

/** city.vert.glsl has a table of these, in the same order. */
export const Finish = {
  plain: 0,
  lamp: 1,
  gloss: 2,
  stucco: 3,
  rough: 4,
  asphalt: 5,
  lawn: 6,
  paved: 7,
  setts: 8,
  ashlar: 9,
  tiled: 10,
  slatted: 11,
} as const;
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

/** In metres: the true thickness of road paint, and of a pasted sheet or a painted letter. */
export const PAINT = 0.003;
export const SHEET = 0.002;

export const ASPHALT = paint('road', 0x525256, Finish.asphalt);
export const PAVEMENT = paint('pavement', 0x908a80, Finish.paved);
export const SETTS = paint('lane', 0x8c8378, Finish.setts);
export const KERB = paint('kerb', 0xb9b6ae, Finish.rough);
export const WHITE_LINE = paint('road paint', 0xe4e2da, Finish.asphalt);
export const GRASS = paint('lawn', 0x4e6434, Finish.lawn);
export const CONCRETE = paint('concrete', 0xa5a29a, Finish.rough);
export const STEEL = paint('steel', 0x3b4249);
export const LAMP = paint('lamp', 0xffe2ae, Finish.lamp);

export const PASTELS = [0xd8b078, 0xcc8c6c, 0xdcc8a0, 0xbc7460, 0xd8b868, 0xd0a494, 0xdcd4c4, 0xd4bc94];
export const STONES = [0xc9c0b0, 0xb0a898, 0xa87860, 0x9a6250, 0xd8d4cc, 0x98a0a8, 0xc4a884];
export const TOWER_FRAMES = [0xd0d4d8, 0x46525e, 0xb8b0a0, 0x7890a4, 0x5c7c80, 0xe2ded4, 0x74645a];
export const TILES = [0x9c5c44, 0xa46a4c, 0x8c5442, 0x966a54, 0x70706e, 0x9c6448, 0x7c7a76];
export const FLAT_ROOFS = [0x8c8a86, 0x74767a, 0xa6a29a, 0x7e7468, 0xb4b4b0];
export const BRIGHTS = [0xc8382e, 0x1f66b0, 0xe8a820, 0x22886a, 0x7a3f96, 0xe06a2a, 0x1e3c5c];
export const CARS = [
  0xd0d0ce, 0x24262a, 0x8e949a, 0xa02420, 0x284880, 0xc89c28, 0x4c545c, 0x386860, 0x7c2028,
];
export const SHUTTERS = [0x2f5a44, 0x3a6650, 0x2f5a44, 0x54402e, 0x586a70];
