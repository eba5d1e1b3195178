import { extname, join } from 'node:path';
import { VIEWS, type View, type ViewName } from '../app/camera/views.js';
import { checkClip, FILE_FORMATS, nameOf, parseFps, parseSeconds } from '../app/clip/Clip.js';
import type { Clip, FileFormat, Subject } from '../app/clip/Clip.js';
import { usualSecondsOf } from '../app/clip/moments.js';
import { InputError } from '../common/InputError.js';
import { LESSON_LINKS } from '../app/state/lessonLinks.js';
import { impliedLayout, readLinkStrictly } from '../app/state/link.js';
import { parseNumberIn, shownStrategies } from '../app/state/state.js';
import { planCapture, type CaptureOptions, type CapturePlan } from './capturePlan.js';

export interface RecordOptions extends Omit<CaptureOptions, 'view' | 'out'> {
  readonly tour?: boolean;
  readonly lesson?: string;
  readonly view?: string;
  readonly layout?: string;
  readonly seconds?: string;
  readonly fps: string;
  readonly out?: string;
}

export interface RecordPlan extends Pick<CapturePlan, 'model' | 'tiles' | 'distance'> {
  readonly clip: Clip;
  /** That of the clip's state. The user's content has yet to be framed in it. */
  readonly link: URLSearchParams;
  readonly out: string;
}

/** For the tour, and for a view that names no pair of its own. */
const USUAL_PAIR = ['standard', 'reversed-float'];
const USUAL_FOLDER = 'captures';

function subjectOf(options: RecordOptions): Subject {
  const given = (['tour', 'lesson', 'view'] as const).filter((name) => options[name] !== undefined);
  if (given.length > 1) throw new InputError(`Give --${given[0]} or --${given[1]}, not both.`);
  const hasContent = (options.model ?? options.tiles) !== undefined;
  const subject = given[0] ?? (hasContent || options.camera !== undefined ? 'view' : 'tour');
  for (const option of ['camera', 'fov'] as const)
    if (subject === 'tour' && options[option] !== undefined)
      throw new InputError(`The tour sets the camera and its lens, so --${option} needs a --view.`);
  if (subject === 'lesson' && hasContent)
    throw new InputError('The lesson does not show a --model or --tiles. Use --view.');
  if (subject === 'tour' && options.distance !== undefined)
    throw new InputError('The tour sets the camera, so it takes no --distance.');
  return subject;
}

function formatOf(out: string): Clip['format'] {
  if (out.trim() === '') throw new InputError('--out needs the name of a file or a folder.');
  const ending = /[\\/]$/.test(out) ? '' : extname(out).slice(1).toLowerCase();
  if (ending === '') return 'png';
  if (Object.hasOwn(FILE_FORMATS, ending)) return ending as FileFormat;
  throw new InputError(
    `--out "${out}" must end in .mp4, .webm or .gif. A name with no ending, or with a slash at the end, is a folder of PNGs.`,
  );
}

/** The view that the options are checked against. Null for that of the user's content. */
function viewOf(options: RecordOptions, subject: Subject): string | null {
  if (subject === 'tour') return 'street';
  if (options.lesson === undefined)
    return options.view ?? ((options.model ?? options.tiles) === undefined ? 'street' : null);
  const step = parseNumberIn('--lesson', options.lesson, 1, LESSON_LINKS.length);
  return readLinkStrictly(`lesson=${step}`).view;
}

/** Adds the panes. Unless others are asked for, a step keeps its own, and a view shows its fault beside the cure. */
function addPanes(link: URLSearchParams, options: RecordOptions, subject: Subject, view: ViewName): void {
  const { strategy: asked, near: nears = [], layout } = options;
  const { comparison }: Partial<View> = subject === 'tour' ? {} : VIEWS[view];
  const pair = comparison ? [comparison.failing, comparison.cure] : USUAL_PAIR;
  const usual = subject === 'lesson' ? readLinkStrictly(link).strategy : pair;
  const showsJitter = subject === 'view' && comparison?.jitters && (asked?.length ?? 1) <= 2;
  const origins = options.origin ?? (showsJitter ? ['earth', 'camera'] : []);
  const varied = nears.length > origins.length ? nears : origins;
  const sharesStrategy = varied.length > 1 && (asked === undefined || asked.length === 1);
  // Nears are compared where depth fails, and origins where it does not.
  const shared = asked?.[0] ?? usual[varied === nears ? 0 : usual.length - 1];
  const strategies = sharesStrategy ? varied.map(() => shared) : (asked ?? usual);
  for (const near of nears) link.append('near', near);
  for (const origin of origins) link.append('origin', origin);
  if (layout !== undefined) link.set('layout', layout);
  if (subject === 'lesson' && !asked && !sharesStrategy) return;
  for (const spec of strategies) link.append('strategy', spec);
  if (layout !== undefined) return;
  // In a wipe, the wall would lie wholly on the side of the cure.
  const pairLayout = view === 'wall' ? 'grid' : (comparison?.layout ?? 'wipe');
  link.set('layout', strategies.length === 2 ? pairLayout : impliedLayout(strategies.length));
}

/** Checks everything that can be checked without a browser. */
export async function planRecord(options: RecordOptions): Promise<RecordPlan> {
  const subject = subjectOf(options);
  const named = viewOf(options, subject);
  const { views, width, height, model, tiles, distance } = await planCapture({
    ...options,
    view: named === null ? undefined : [named],
    // The panes are added, and checked, below.
    strategy: USUAL_PAIR,
    near: undefined,
    origin: undefined,
    out: USUAL_FOLDER,
  });
  if (views.length > 1) throw new InputError(`--distance does not go with --view ${named}.`);
  const [{ name: view, link }] = views;
  if (options.lesson !== undefined) {
    // A link with no view takes what it leaves out from its step.
    link.delete('view');
    link.set('lesson', options.lesson);
  }
  addPanes(link, options, subject, view);
  const state = readLinkStrictly(link);
  const [asked, shown] = [
    Math.max(options.strategy?.length ?? 0, options.near?.length ?? 0, options.origin?.length ?? 0),
    shownStrategies(state).length,
  ];
  if (asked > shown)
    throw new InputError(`--layout ${state.layout} shows ${shown} of the ${asked} panes. Use --layout grid.`);

  const out = options.out ?? join(USUAL_FOLDER, `${nameOf({ subject, state })}.mp4`);
  const seconds =
    options.seconds === undefined
      ? usualSecondsOf({ subject, state })
      : parseSeconds('--seconds', options.seconds);
  const clip = {
    state,
    subject,
    seconds,
    fps: parseFps('--fps', options.fps),
    width,
    height,
    format: formatOf(out),
  };
  checkClip(clip);
  return { clip, link, out, model, tiles, distance };
}
