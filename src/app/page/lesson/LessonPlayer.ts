import { LESSON_LINKS } from '../../state/lessonLinks.js';
import { readLink, writeLink } from '../../state/link.js';
import { contentFieldsOf, type Key, type State } from '../../state/state.js';
import type { Store } from '../Store.js';
import { prefersReducedMotion } from '../ui/dom.js';
import { MOTIONS } from '../../state/lessonMotions.js';

/** Changing any of these takes the camera away from the lesson. */
const TAKEN_BY: readonly Key[] = ['view', 'camera', 'near', 'fov'];

/** Moves the camera of the open step, until the user takes it. Under reduced motion every step stands still. */
export class LessonPlayer {
  isMoving = false;
  private time = 0;
  /** The step as it opens; null while the lesson is closed. */
  private start: State | null = null;
  /** Where the lesson opens next: at the step that was open last, or after the final one at the first. */
  private resumeAt = 1;

  constructor(private readonly store: Store) {
    store.onChange((changed) => {
      if (changed.includes('lesson')) this.open();
      else if (changed.some((key) => TAKEN_BY.includes(key))) this.stop();
    });
  }

  /** The step's own short link, while the state is the lesson's doing. */
  linkFor(state: State): string | null {
    const { start } = this;
    if (!start) return null;
    const moved = this.isMoving && { camera: start.camera, near: start.near };
    return writeLink({ ...state, ...moved, drift: start.drift }) === writeLink(start)
      ? `?lesson=${start.lesson}`
      : null;
  }

  toggle(): void {
    this.store.setLesson(this.store.state.lesson ? 0 : this.resumeAt);
  }

  stop(): void {
    this.isMoving = false;
  }

  /** Returns whether the camera moved. */
  advance(seconds: number): boolean {
    const { start } = this;
    if (!this.isMoving || !start) return false;
    this.time += seconds;
    this.store.move(MOTIONS[start.lesson](this.time, start));
    return true;
  }

  private open(): void {
    const { state } = this.store;
    this.time = 0;
    this.isMoving = false;
    if (state.lesson) this.resumeAt = state.lesson < LESSON_LINKS.length ? state.lesson : 1;
    this.start = state.lesson
      ? { ...readLink(`lesson=${state.lesson}`).state, city: state.city, ...contentFieldsOf(state) }
      : null;
    // A step's words take the first pane to be the one that the strategies' buttons change, however it was opened.
    if (state.lesson && this.store.activePane > 0) this.store.setActivePane(0);
    if (!prefersReducedMotion()) this.isMoving = state.lesson in MOTIONS && this.linkFor(state) !== null;
    else if (state.drift) this.store.set({ drift: false });
  }
}
