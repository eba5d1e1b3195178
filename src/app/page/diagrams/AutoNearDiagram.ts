import { clamp } from '../../../common/maths.js';
import { formatDistance } from '../../../common/units.js';
import { Diagram, WIDTH, type Situation } from './Diagram.js';
import { eye, label, line, Scale } from './svg.js';
import { describeTower, drawTower, type Tower } from './tower.js';
import { toyTicks } from './toyTicks.js';

/** In metres. Distances are drawn wider than heights, or the cut would be too thin to see. */
const FAR = 22;
/** From above the lighthouse's rock to just under its gallery, so that it always stands before the eye. */
const EYE_HEIGHTS = [16, 46] as const;

const [TOP, SEA] = [14, 110];
const X = new Scale([0, FAR], [62, WIDTH - 8]);
/** Where the eye's tab slides. */
const TRACK = 24;

/** The scene's own eye beside the lighthouse, and its near plane. Dragging the eye moves the camera. */
export class AutoNearDiagram extends Diagram {
  private situation!: Situation;
  private readonly y: Scale;

  constructor(
    private readonly tower: Tower,
    setAltitude: (metres: number) => void,
  ) {
    super('An eye beside a lighthouse, with a near plane that follows its height');
    this.y = new Scale([0, tower.height], [SEA, TOP]);
    this.addHandle({
      name: 'Height of the eye',
      text: 'eye',
      kind: 'plane',
      axis: 'y',
      across: TRACK,
      scale: this.y,
      step: 1,
      get: () => this.eyeHeight,
      limits: () => EYE_HEIGHTS,
      set: setAltitude,
    });
  }

  override follow(situation: Situation): void {
    this.situation = situation;
    this.redraw();
  }

  /** The camera may have been flown higher than the drawing goes. */
  private get eyeHeight(): number {
    return clamp(this.situation.altitude, 0, this.tower.height);
  }

  protected draw() {
    const { tower } = this;
    const { strategies, near, altitude, isInPlace } = this.situation;
    const height = SEA + 4;
    const ground = [line('ground', 0, SEA, WIDTH, SEA), line('guide', TRACK, TOP, TRACK, SEA)];
    if (!isInPlace || altitude > tower.height || near >= FAR) {
      const marks = [...drawTower(tower, tower, X, TOP, SEA), ...ground];
      return { height, marks, words: 'The camera has left this drawing. Drag the eye to bring it back.' };
    }
    const planes = { near, far: FAR };
    const ticks = toyTicks(strategies[0], planes, (near + FAR) / 2);
    const y = this.y.at(altitude);
    const tickMarks = Array.from({ length: ticks.codes.last + 1 }, (_, code) => X.at(ticks.distanceOf(code)));
    const marks = [
      ...drawTower(tower, planes, X, TOP, SEA),
      ...ground,
      line('guide', X.at(0), y, X.at(FAR), y),
      ...tickMarks.map((x) => line('tick', x, y - 6, x, y + 6)),
      line('plane', X.at(near), 12, X.at(near), SEA),
      label('', X.at(near), 9, 'near', 'middle'),
      eye(X.at(0), y),
    ];
    // While the step's motion plays, the HUD's figures are a few frames behind, and these would contradict them.
    const where = this.isTouched
      ? `At ${formatDistance(altitude)} up, near is ${formatDistance(near)}. `
      : '';
    return { height, marks, words: where + describeTower(tower, near) };
  }
}
