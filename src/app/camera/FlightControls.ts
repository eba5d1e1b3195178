import { clamp } from '../../common/maths.js';
import { TELEPHOTO, type Viewer } from './Flight.js';
import { isTyping, keyOf } from './keyboard.js';
import { MAX_FOV, MIN_FOV, wrapped } from './Pose.js';
import { MIN_MODEL_FOV, type Turn } from './modelFraming.js';
import { isContentView, type ViewName } from './views.js';
import { Zoom, type ScreenPoint, type ZoomHost } from './Zoom.js';

/** What the controls steer. Each event works on a copy, and hands that to the host. */
export interface Steering extends Viewer {
  turn: Turn;
}

/** Who keeps the camera, and what the controls need to know of the picture. */
export interface FlightHost extends ZoomHost {
  state(): Readonly<Steering> & { readonly view: ViewName };
  /** Whether the user's content is shown alone, so that it is turned and the camera stays. */
  isAlone(): boolean;
  /** The height of one pane in CSS pixels. */
  paneHeight(): number;
  steer(to: Steering): void;
  clicked(x: number, y: number): void;
}

const HELD_KEYS = new Set('w a s d q e z x arrowleft arrowright arrowup arrowdown'.split(' '));
/** Below this height, or through a telephoto lens, dragging looks around instead of moving the globe. */
const LOOK_BELOW = 60;
const CLICK_SLOP = 4;
/** Two fingers are taken to pinch or to look once they have moved this many pixels between them. */
const GESTURE_SLOP = 24;
/** The logarithm of a zoom, for each pixel that the wheel scrolls. At 100 pixels a notch, space is 56 notches from the street. */
const ZOOM_PER_PIXEL = { wheel: 0.003, trackpadPinch: 0.01 };
/** A pinch zooms by this power of its spread, so that space is a dozen pinches from the street. */
const PINCH_POWER = 1.5;
/** No one event zooms by more than about twice. */
const LARGEST_ZOOM = 0.7;
/** A wheel may count in pixels, lines or pages. */
const PIXELS_PER_DELTA = [1, 33, 400];
/** How fast a model turns, in degrees: for each pixel of a drag, and each second of an arrow key. */
const TURN = { dragged: 0.4, held: 70 };

const distanceBetween = (a: ScreenPoint, b: ScreenPoint) => Math.hypot(a.x - b.x, a.y - b.y);
const middleOf = (a: ScreenPoint, b: ScreenPoint) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });

/** Mouse, touch and keyboard flight. */
export class FlightControls {
  /** While this is false, the wheel and the keys are left to the browser. */
  isEnabled = true;
  /** By their codes, since a key may type something else by the time that it is let go. */
  private readonly heldKeys = new Map<string, string>();
  /** Keys pressed since the last frame, so that a tap still counts on a slow device. */
  private readonly tapped = new Set<string>();
  private readonly pointers = new Map<number, { x: number; y: number }>();
  private drag: 'look' | 'pan' | 'orbit' | 'turn' = 'look';
  /** What two fingers are doing, how far apart they last counted as, and around which point they began. */
  private gesture = { kind: 'unclear' as 'unclear' | 'pinch' | 'look', spread: 0, middle: { x: 0, y: 0 } };
  private readonly zoom: Zoom;
  private range = 0;
  private travelled = 0;
  private boost = 1;

  /** The wheel also works over `overlays`, which lie on the surface. */
  constructor(
    surface: HTMLElement,
    overlays: readonly HTMLElement[],
    private readonly host: FlightHost,
    wake: () => void,
  ) {
    this.zoom = new Zoom(host);
    surface.addEventListener('pointerdown', (event) => {
      surface.setPointerCapture(event.pointerId);
      this.press(event);
    });
    surface.addEventListener('pointermove', (event) => this.move(event));
    surface.addEventListener('pointerup', (event) => {
      if (this.pointers.delete(event.pointerId) && this.travelled < CLICK_SLOP && event.button === 0) {
        host.clicked(event.clientX, event.clientY);
      }
    });
    surface.addEventListener('pointercancel', (event) => this.pointers.delete(event.pointerId));
    surface.addEventListener('contextmenu', (event) => event.preventDefault());
    for (const each of [surface, ...overlays])
      each.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
    addEventListener('keydown', (event) => {
      if (!this.isEnabled) return;
      this.boost = event.shiftKey ? 4 : 1;
      const key = keyOf(event);
      if (!HELD_KEYS.has(key) || isTyping(event) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.heldKeys.set(event.code, key);
      this.tapped.add(key);
      wake();
    });
    // While capturing, because the panel keeps key events to itself.
    const release = (event: KeyboardEvent) => {
      this.boost = event.shiftKey ? 4 : 1;
      this.heldKeys.delete(event.code);
    };
    addEventListener('keyup', release, true);
    addEventListener('blur', () => this.heldKeys.clear());
  }

  /** Applies the keys that are down. Returns whether any were. */
  update(seconds: number): boolean {
    if (this.heldKeys.size === 0 && this.tapped.size === 0) return false;
    const [next, flight] = [this.copy(), this.host.flight()];
    const time = seconds * this.boost;
    // Through a long lens, a step sideways at full speed would lose the subject at once.
    const across = time * Math.min(next.fov / TELEPHOTO, 1);
    flight.fly(next, time * this.axis('w', 's'), across * this.axis('d', 'a'), across * this.axis('e', 'q'));
    const right = time * this.axis('arrowright', 'arrowleft');
    const up = time * this.axis('arrowup', 'arrowdown');
    if (this.host.isAlone()) this.turnModel(next, TURN.held * right, -TURN.held * up);
    else flight.look(next.camera, next.fov * right, next.fov * up);
    if (this.axis('x', 'z')) this.zoomLens(next, Math.exp(1.6 * time * this.axis('x', 'z')));
    if (this.tapped.size > 0) this.tapped.clear();
    this.host.steer(next);
    return true;
  }

  private copy(): Steering {
    const { camera, fov, turn } = this.host.state();
    return { camera: { ...camera }, fov, turn };
  }

  private axis(more: string, less: string): number {
    const down = [...this.heldKeys.values(), ...this.tapped];
    return Number(down.includes(more)) - Number(down.includes(less));
  }

  private zoomLens(next: Steering, factor: number): void {
    const least = isContentView(this.host.state().view) ? MIN_MODEL_FOV : MIN_FOV;
    next.fov = clamp(next.fov * factor, least, MAX_FOV);
  }

  private turnModel(next: Steering, around: number, above: number): void {
    const short = (degrees: number) => Number(degrees.toFixed(2));
    next.turn = [short(wrapped(next.turn[0] + around)), short(clamp(next.turn[1] + above, -90, 90))];
  }

  private press(event: PointerEvent): void {
    const { camera, fov } = this.host.state();
    const point = { x: event.clientX, y: event.clientY };
    this.pointers.set(event.pointerId, point);
    this.travelled = this.pointers.size > 1 ? Infinity : 0;
    const other = this.otherFingerThan(point);
    if (other)
      this.gesture = {
        kind: 'unclear',
        spread: distanceBetween(point, other),
        middle: middleOf(point, other),
      };
    if (this.host.isAlone()) {
      this.drag = event.button === 2 || event.shiftKey ? 'look' : 'turn';
      return;
    }
    const circling = event.button === 1 || event.ctrlKey || event.altKey || event.metaKey;
    this.range = this.host.rayThrough(circling ? null : point).range;
    const clearance = this.host.flight().clearance(camera);
    const looks = event.button === 2 || event.shiftKey || clearance < LOOK_BELOW || fov < TELEPHOTO;
    if (this.range === Infinity) this.drag = 'look';
    else if (circling) this.drag = 'orbit';
    else this.drag = looks ? 'look' : 'pan';
    // Near the horizon a pixel covers so much ground that the globe would leap.
    if (this.drag === 'pan') this.range = Math.min(this.range, 6 * clearance);
  }

  private move(event: PointerEvent): void {
    const point = this.pointers.get(event.pointerId);
    if (!point) return;
    const [next, flight] = [this.copy(), this.host.flight()];
    const dx = event.clientX - point.x;
    const dy = event.clientY - point.y;
    this.travelled += Math.abs(dx) + Math.abs(dy);
    if (this.travelled < CLICK_SLOP) return;
    const degrees = next.fov / this.host.paneHeight();
    const other = this.otherFingerThan(point);
    if (other) this.moveTwoFingers(next, point, { x: event.clientX, y: event.clientY }, other);
    else if (this.drag === 'look') flight.look(next.camera, -dx * degrees, dy * degrees);
    else if (this.drag === 'turn') this.turnModel(next, TURN.dragged * dx, TURN.dragged * dy);
    else if (this.drag === 'orbit') flight.orbit(next.camera, this.range, 0.3 * dx, 0.3 * dy);
    else {
      const metres = (this.range * degrees * Math.PI) / 180;
      const slant = Math.max(Math.abs(Math.sin((next.camera.pitch * Math.PI) / 180)), 0.3);
      flight.pan(next.camera, -dx * metres, (dy * metres) / slant);
    }
    point.x = event.clientX;
    point.y = event.clientY;
    this.host.steer(next);
  }

  private otherFingerThan(point: ScreenPoint): ScreenPoint | undefined {
    return [...this.pointers.values()].find((finger) => finger !== point);
  }

  /** Fingers move one at a time, and never evenly. So a pinch does not also look around, and keeps to the point where it began. */
  private moveTwoFingers(next: Steering, from: ScreenPoint, to: ScreenPoint, other: ScreenPoint): void {
    const { gesture } = this;
    const spread = distanceBetween(to, other);
    if (gesture.kind === 'unclear') {
      const pinched = Math.abs(spread - gesture.spread);
      const carried = 2 * distanceBetween(middleOf(to, other), gesture.middle);
      if (pinched + carried < GESTURE_SLOP) return;
      // One finger that moves by itself pinches as far as it carries.
      gesture.kind = 2 * pinched > carried ? 'pinch' : 'look';
    }
    if (gesture.kind === 'look') {
      const degrees = next.fov / this.host.paneHeight() / 2;
      this.host.flight().look(next.camera, (from.x - to.x) * degrees, (to.y - from.y) * degrees);
    } else if (gesture.spread > 0 && spread > 0)
      this.zoomBy(next, gesture.middle, PINCH_POWER * Math.log(gesture.spread / spread));
    gesture.spread = spread;
  }

  private wheel(event: WheelEvent): void {
    if (!this.isEnabled) return;
    event.preventDefault();
    const pixels = (event.deltaY || event.deltaX) * PIXELS_PER_DELTA[event.deltaMode];
    // A trackpad's pinch arrives as small wheel steps with Ctrl down.
    const amount = pixels * (event.ctrlKey ? ZOOM_PER_PIXEL.trackpadPinch : ZOOM_PER_PIXEL.wheel);
    const next = this.copy();
    this.zoomBy(next, event.shiftKey ? 'lens' : { x: event.clientX, y: event.clientY }, amount);
    this.host.steer(next);
  }

  /** `amount` is the logarithm of the factor: above 0 is out. */
  private zoomBy(next: Steering, at: ScreenPoint | 'lens', amount: number): void {
    const factor = Math.exp(clamp(amount, -LARGEST_ZOOM, LARGEST_ZOOM));
    // A model's distance has a control of its own, so for that only the lens changes.
    if (at === 'lens' || this.host.isAlone()) this.zoomLens(next, factor);
    else this.zoom.by(next, at, factor);
  }
}
