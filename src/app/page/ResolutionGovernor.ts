import { median } from '../../common/maths.js';

/** The shares of full resolution that a moving picture may have. */
const SCALES = [1, 0.85, 0.7, 0.5];
/** Too blurry for anything but a device that takes over LAST_RESORT_MS for a frame at half size. */
const LAST_RESORT = 0.35;
const LAST_RESORT_MS = 160;
/** A judgement takes this long, and so many frames at least. */
const WINDOW = { ms: 400, frames: 4 };
/** A frame that takes this many times the median is a hitch, which says nothing about pixels. One missed refresh takes two. */
const HITCH = 3.5;
/** Frames may come this much later than the display's own before the picture shrinks. */
const SLACK = 1.2;
/** A smaller picture must cut the interval to this share, or it is not worth its blur. */
const USEFUL_GAIN = 0.85;
/** After shrinking has saved nothing, it is tried again only once frames are this much slower. */
const WORTH_RETRYING = 1.4;
/** A larger picture is tried after so long. The wait doubles each time that it fails. */
const PATIENCE_MS = { least: 1500, most: 30e3 };
/** A busy browser slows its animation frames, so no display is believed to be slower than 60 Hz. */
const SLOWEST_DISPLAY_MS = 1000 / 60;
/** The display's interval is the median of so many animation frames. */
const DISPLAY_TICKS = 30;
/** Under 20 frames a second, flight is no longer smooth. */
const OVERLOADED_MS = 50;
/** So many windows in a row must be that slow, since loading slows a few. */
const OVERLOADED_WINDOWS = 4;

/** A change of scale that has yet to prove itself. */
interface ScaleTrial {
  readonly from: number;
  readonly intervalBefore: number;
}

function typicalOf(intervals: readonly number[]): number {
  const longest = HITCH * median(intervals);
  const kept = intervals.filter((interval) => interval <= longest);
  return kept.reduce((sum, interval) => sum + interval) / kept.length;
}

/**
 * Dynamic resolution, by trial. It watches the interval between the frames of a moving picture, and aims at the
 * display's own. It assumes nothing about what a pixel costs: on a GPU, a frame's time is often latency or JavaScript.
 */
export class ResolutionGovernor {
  scale = 1;
  /** The typical interval between frames, in the last window. 0 before the first. */
  intervalMs = 0;
  private displayMs = SLOWEST_DISPLAY_MS;
  private readonly ticks: number[] = [];
  private intervals: number[] = [];
  private trial: ScaleTrial | null = null;
  /** The interval at which shrinking was found to save nothing. */
  private futileAt = 0;
  private patienceMs = PATIENCE_MS.least;
  private steadyMs = 0;
  private slowWindows = 0;

  /** True once no scale keeps the picture moving smoothly. */
  get isOverloaded(): boolean {
    return this.slowWindows >= OVERLOADED_WINDOWS;
  }

  /** Takes the time between two animation frames, whether or not anything was drawn. */
  addTick(ms: number): void {
    const { ticks } = this;
    ticks.push(ms);
    if (ticks.length < DISPLAY_TICKS) return;
    this.displayMs = Math.min(median(ticks), SLOWEST_DISPLAY_MS);
    ticks.length = 0;
  }

  /** Takes the time between two frames of a moving picture. */
  addInterval(ms: number): void {
    const { intervals } = this;
    intervals.push(ms);
    const total = intervals.reduce((sum, interval) => sum + interval);
    if (intervals.length < WINDOW.frames || total < WINDOW.ms) return;
    this.intervals = [];
    this.judge((this.intervalMs = typicalOf(intervals)), total);
  }

  private judge(interval: number, windowMs: number): void {
    const { trial } = this;
    const keepsUp = interval <= SLACK * this.displayMs;
    const smaller = this.smallerScale(interval);
    this.trial = null;
    this.slowWindows = interval > OVERLOADED_MS && !trial ? this.slowWindows + 1 : 0;
    if (trial && trial.from > this.scale) this.judgeShrinking(trial, interval, keepsUp);
    else if (trial) this.judgeGrowing(trial, interval, keepsUp);
    else if (!keepsUp && smaller && interval > WORTH_RETRYING * this.futileAt) this.try(smaller, interval);
    else if ((this.steadyMs += windowMs) >= this.patienceMs && this.scale < 1 && !this.slowWindows)
      this.try(SCALES.findLast((scale) => scale > this.scale) as number, interval);
  }

  /** The scale at which the display's rate would be met if time followed pixels. The trial shows whether it does. */
  private smallerScale(interval: number): number | undefined {
    const smaller = SCALES.filter((scale) => scale < this.scale);
    const hoped = this.scale * Math.sqrt(this.displayMs / interval);
    const isDesperate = interval > LAST_RESORT_MS && this.scale > LAST_RESORT;
    return (
      smaller.find((scale) => scale <= hoped) ?? smaller.at(-1) ?? (isDesperate ? LAST_RESORT : undefined)
    );
  }

  private judgeShrinking({ from, intervalBefore }: ScaleTrial, interval: number, keepsUp: boolean): void {
    if (keepsUp || interval <= USEFUL_GAIN * intervalBefore) return;
    this.scale = from;
    this.futileAt = intervalBefore;
  }

  private judgeGrowing({ from, intervalBefore }: ScaleTrial, interval: number, keepsUp: boolean): void {
    const isFree = keepsUp || USEFUL_GAIN * interval < intervalBefore;
    if (isFree) this.futileAt = keepsUp ? 0 : interval;
    else this.scale = from;
    this.patienceMs = isFree ? PATIENCE_MS.least : Math.min(2 * this.patienceMs, PATIENCE_MS.most);
  }

  private try(scale: number, intervalBefore: number): void {
    this.trial = { from: this.scale, intervalBefore };
    this.scale = scale;
    this.steadyMs = 0;
  }
}
