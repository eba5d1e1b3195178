import { AutoNearDiagram } from '../diagrams/AutoNearDiagram.js';
import { ChordDiagram } from '../diagrams/ChordDiagram.js';
import { DepthRuler } from '../diagrams/DepthRuler.js';
import type { Diagram } from '../diagrams/Diagram.js';
import { EarlyZDiagram } from '../diagrams/EarlyZDiagram.js';

const sea = () => new DepthRuler({ names: ['sea', 'sea bed'], distances: [18, 20.6] });
const decks = (front: number, back: number) => () =>
  new DepthRuler({ names: ['deck', 'plinth'], distances: [front, back] });

/** By step. Each starts where the toy buffer fares as the step's own picture does. */
export const DIAGRAMS: Record<number, (() => Diagram) | undefined> = {
  1: sea,
  2: () => new DepthRuler({ names: ['pane', 'wall'], distances: [4, 5.2] }),
  3: () => new DepthRuler({ names: ['pane', 'wall'], distances: [22, 24], tower: { near: 9, far: 14 } }),
  4: () => new AutoNearDiagram(),
  5: sea,
  6: sea,
  7: () => new ChordDiagram(),
  8: () => new EarlyZDiagram(),
  9: decks(21.5, 23.2),
  10: decks(22, 22.4),
  12: () => new DepthRuler({ names: ['rug', 'floor'], distances: [14, 14] }),
};
