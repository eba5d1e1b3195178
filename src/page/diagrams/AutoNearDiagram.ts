import { clamp } from '../../common/maths.js';
import { formatDistance } from '../../precision/units.js';
import { rangeAt } from '../../state/state.js';
import { Diagram, WIDTH, type Situation } from './Diagram.js';
import { eye, label, line, Scale } from './svg.js';
import { describeTower, drawTower } from './tower.js';
import { toyTicks } from './toyTicks.js';

/** In metres. Distances are drawn wider than heights, or the cut would be too thin to see. */
const FAR = 80;
const HEIGHTS = [8, 130] as const;
const TOWER = { near: 13, far: 40, height: 140 };

const GROUND = 158;
const X = new Scale([0, FAR], [62, WIDTH - 8]);
const Y = new Scale([0, TOWER.height], [GROUND, 16]);

/** An eye that climbs beside a tower, with a near plane that follows its height. */
export class AutoNearDiagram extends Diagram {
  private altitude: number = HEIGHTS[1];
  private strategy = 'standard';

  constructor() {
    super('An eye beside a tower, with a near plane that follows its height');
    this.addHandle({
      name: 'Height of the eye',
      text: 'eye',
      kind: 'plane',
      axis: 'y',
      across: 24,
      scale: Y,
      step: 4,
      get: () => this.altitude,
      limits: () => HEIGHTS,
      set: (metres) => (this.altitude = metres),
    });
  }

  override follow({ strategies, altitude }: Situation): void {
    this.strategy = strategies[0];
    if (!this.isTouched) this.altitude = clamp(altitude, ...HEIGHTS);
    this.redraw();
  }

  protected draw() {
    const planes = rangeAt({ near: 'auto', far: FAR }, this.altitude);
    const ticks = toyTicks(this.strategy, planes, TOWER.far);
    const y = Y.at(this.altitude);
    const tickMarks = Array.from({ length: ticks.codes.last + 1 }, (_, code) => X.at(ticks.distanceOf(code)));
    const marks = [
      ...drawTower(TOWER, planes, X, Y.at(TOWER.height), GROUND),
      line('ground', 0, GROUND, WIDTH, GROUND),
      line('guide', 24, Y.at(HEIGHTS[1]), 24, GROUND),
      line('guide', X.at(0), y, X.at(FAR), y),
      ...tickMarks.map((x) => line('tick', x, y - 6, x, y + 6)),
      line('plane', X.at(planes.near), 12, X.at(planes.near), GROUND),
      label('', X.at(planes.near), 9, 'near', 'middle'),
      eye(X.at(0), y),
    ];
    const where = `At ${formatDistance(this.altitude)} up, near is ${formatDistance(planes.near)}.`;
    return { height: GROUND + 4, marks, words: `${where} ${describeTower(TOWER, planes)}` };
  }
}
