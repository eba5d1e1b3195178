import { Vector3 } from 'three';
import { clamp } from '../common/maths.js';
import type { Flight } from './Flight.js';
import { MAX_FOV, MIN_FOV, wrapped, type Pose } from './Pose.js';
import { MIN_MODEL_FOV, type Turn } from './modelFraming.js';
import { isContentView, type ViewName } from './views.js';

/** What the controls steer. Each event works on a copy, and hands that to the host. */
export interface Steering {
  readonly camera: Pose;
  fov: number;
  turn: Turn;
}

/** Who keeps the camera, and what the controls need to know of the picture. */
export interface FlightHost {
  state(): Readonly<Steering> & { readonly view: ViewName };
  flight(): Flight;
  /** Whether the user's content is shown alone, so that it is turned and the camera stays. */
  isAlone(): boolean;
  /** The height of one pane in CSS pixels. */
  paneHeight(): number;
  /** Sets `direction` to the ray through a point of the page, or the middle of the view; returns how far it goes. */
  pick(point: { x: number; y: number } | null, direction: Vector3): number;
  steer(to: Steering): void;
  clicked(x: number, y: number): void;
}

/** By position on the keyboard, so that other layouts get the same shape. */
const HELD_KEYS = new Set(
  'KeyW KeyA KeyS KeyD KeyQ KeyE KeyZ KeyX ArrowLeft ArrowRight ArrowUp ArrowDown'.split(' '),
);
/** Below this height, or with a lens longer than this, dragging looks around instead of moving the globe. */
const LOOK_BELOW = 60;
const TELEPHOTO = 4;
const CLICK_SLOP = 4;
/** How fast a model turns, in degrees: for each pixel of a drag, and each second of an arrow key. */
const TURN = { dragged: 0.4, held: 70 };

export const isTyping = ({ target }: Event) =>
  target instanceof Element && target.closest('input, select, textarea, dialog') !== null;

const direction = new Vector3();

/** Mouse, touch and keyboard flight. */
export class FlightControls {
  private readonly heldKeys = new Set<string>();
  /** Keys pressed since the last frame, so that a tap still counts on a slow device. */
  private readonly tapped = new Set<string>();
  private readonly pointers = new Map<number, { x: number; y: number }>();
  private drag: 'look' | 'pan' | 'orbit' | 'turn' = 'look';
  private range = 0;
  private travelled = 0;
  private boost = 1;

  constructor(
    surface: HTMLElement,
    private readonly host: FlightHost,
    wake: () => void,
  ) {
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
    surface.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
    addEventListener('keydown', (event) => {
      this.boost = event.shiftKey ? 4 : 1;
      if (!HELD_KEYS.has(event.code) || isTyping(event) || event.ctrlKey || event.metaKey || event.altKey)
        return;
      event.preventDefault();
      this.heldKeys.add(event.code);
      this.tapped.add(event.code);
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
    flight.fly(
      next.camera,
      time * this.axis('KeyW', 'KeyS'),
      across * this.axis('KeyD', 'KeyA'),
      across * this.axis('KeyE', 'KeyQ'),
    );
    const right = time * this.axis('ArrowRight', 'ArrowLeft');
    const up = time * this.axis('ArrowUp', 'ArrowDown');
    if (this.host.isAlone()) this.turnModel(next, TURN.held * right, -TURN.held * up);
    else flight.look(next.camera, next.fov * right, next.fov * up);
    if (this.axis('KeyX', 'KeyZ')) this.zoomLens(next, Math.exp(1.6 * time * this.axis('KeyX', 'KeyZ')));
    if (this.tapped.size > 0) this.tapped.clear();
    this.host.steer(next);
    return true;
  }

  private copy(): Steering {
    const { camera, fov, turn } = this.host.state();
    return { camera: { ...camera }, fov, turn };
  }

  private axis(more: string, less: string): number {
    return (
      Number(this.heldKeys.has(more) || this.tapped.has(more)) -
      Number(this.heldKeys.has(less) || this.tapped.has(less))
    );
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
    if (this.host.isAlone()) {
      this.drag = event.button === 2 || event.shiftKey ? 'look' : 'turn';
      return;
    }
    const circling = event.button === 1 || event.ctrlKey || event.altKey || event.metaKey;
    this.range = this.host.pick(circling ? null : point, direction);
    const clearance = this.host.flight().clearance(camera);
    const looks = event.button === 2 || event.shiftKey || clearance < LOOK_BELOW || fov < TELEPHOTO;
    const inSky = this.range === Infinity;
    this.drag = circling && !inSky ? 'orbit' : looks || (inSky && clearance < 5e6) ? 'look' : 'pan';
    if (this.drag === 'pan') this.range = Math.min(this.range, inSky ? clearance : 6 * clearance);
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
    const other = this.pointers.size > 1 && [...this.pointers.values()].find((finger) => finger !== point);
    if (other) {
      const before = Math.hypot(point.x - other.x, point.y - other.y);
      const after = Math.hypot(event.clientX - other.x, event.clientY - other.y);
      const middle = { x: (event.clientX + other.x) / 2, y: (event.clientY + other.y) / 2 };
      if (before > 0 && after > 0) this.zoomTo(next, middle, (before / after) ** 1.5);
      flight.look(next.camera, (-dx * degrees) / 2, (dy * degrees) / 2);
    } else if (this.drag === 'look') flight.look(next.camera, -dx * degrees, dy * degrees);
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

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = (event.deltaY || event.deltaX) * [1, 33, 400][event.deltaMode];
    // A trackpad's pinch arrives as small wheel steps with Ctrl down.
    const factor = Math.exp(clamp(pixels * (event.ctrlKey ? 0.01 : 0.002), -0.7, 0.7));
    const next = this.copy();
    if (event.shiftKey) this.zoomLens(next, factor);
    else this.zoomTo(next, { x: event.clientX, y: event.clientY }, factor);
    this.host.steer(next);
  }

  /** Multiplies the distance to whatever is under a point of the page. */
  private zoomTo(next: Steering, point: { x: number; y: number }, factor: number): void {
    const flight = this.host.flight();
    // A model's distance has a control of its own, so here only the lens changes.
    if (this.host.isAlone()) return this.zoomLens(next, factor);
    const range = this.host.pick(point, direction);
    const clearance = flight.clearance(next.camera);
    if (range === Infinity && factor > 1 && clearance < 1e6) flight.fly(next.camera, 0, 0, factor - 1);
    else if (range === Infinity) flight.dolly(next.camera, direction, Math.max(clearance, 10) * (1 - factor));
    else if (factor > 1) flight.dolly(next.camera, direction, Math.max(range, 4) * (1 - factor));
    else if (range > 1) flight.approach(next.camera, direction, range, 1 + (range - 1) * factor);
  }
}
