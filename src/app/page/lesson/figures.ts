import type { State } from '../../state/state.js';
import { AutoNearDiagram } from '../diagrams/AutoNearDiagram.js';
import { ChordDiagram } from '../diagrams/ChordDiagram.js';
import { DepthRuler } from '../diagrams/DepthRuler.js';
import type { Diagram } from '../diagrams/Diagram.js';
import { EarlyZDiagram } from '../diagrams/EarlyZDiagram.js';
import { FloatGridDiagram } from '../diagrams/FloatGridDiagram.js';
import type { Store } from '../Store.js';
import { lighthouseFrom } from '../../camera/lighthouse.js';

const sea = () => new DepthRuler({ names: ['sea', 'sea bed'], distances: [18, 20.6] });
const decks = (front: number, back: number) => () =>
  new DepthRuler({ names: ['deck', 'plinth'], distances: [front, back] });

/** To the digits that the HUD prints, so that the link is as short. */
const rounded = (metres: number) => Number(metres.toPrecision(3));

/** By step. Each starts where the toy buffer fares as the step's own picture does. */
export const DIAGRAMS: Record<number, ((start: State, store: Store) => Diagram) | undefined> = {
  1: sea,
  2: () => new DepthRuler({ names: ['pane', 'wall'], distances: [4, 5.2] }),
  3: ({ camera }, store) =>
    new DepthRuler({
      names: ['hill', 'cloud'],
      distances: [26.6, 28.2],
      scene: { tower: lighthouseFrom(camera), setNear: (near) => store.set({ near: rounded(near) }) },
    }),
  4: ({ view, camera, fov, near }, store) =>
    new AutoNearDiagram(lighthouseFrom(camera), (altitude) =>
      store.set({ view, fov, near, camera: { ...camera, altitude: rounded(altitude) } }),
    ),
  5: sea,
  6: sea,
  7: () => new ChordDiagram(),
  8: () => new EarlyZDiagram(),
  9: decks(21.5, 23.2),
  10: decks(22, 22.4),
  12: () => new DepthRuler({ names: ['rug', 'floor'], distances: [14, 14] }),
  13: () => new FloatGridDiagram(),
};
