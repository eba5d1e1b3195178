import { VIEW_NAMES } from '../../camera/views.js';
import { OVERLAYS } from '../../compare/legends.js';
import { LAYOUTS } from '../../compare/panes.js';
import { parseSpec, STRATEGIES } from '../../../library/lean.js';
import { shownStrategies } from '../../state/state.js';
import type { Store } from '../Store.js';
import type { LessonPlayer } from '../lesson/LessonPlayer.js';
import type { Tour } from '../Tour.js';
import type { Files } from './Files.js';
import type { ContentLoader } from '../ContentLoader.js';
import type { Magnifier } from './Magnifier.js';
import type { Inspector } from './Inspector.js';
import { byId } from './dom.js';

interface Dependencies {
  readonly store: Store;
  readonly tour: Tour;
  readonly lesson: LessonPlayer;
  readonly files: Files;
  readonly contentLoader: ContentLoader;
  readonly magnifier: Magnifier;
  readonly inspector: Inspector;
  saveClip(): void;
  share(): void;
}

export const MENUS = ['Compare', 'Save', 'Learn'] as const;

const LAYOUT_LABELS = { single: 'One picture', wipe: 'Two, with a divider', grid: 'Several, side by side' };

export interface Command {
  readonly key: string;
  readonly help: string;
  /** The words on its button, if it has one, and the menu that holds the button. */
  readonly label?: string;
  readonly menu?: (typeof MENUS)[number];
  /** For a command with no key of its own: the key that steps to it. */
  readonly keyHint?: string;
  run(backwards: boolean): void;
  isOn?(): boolean;
}

const after = <T>(list: readonly T[], current: T, backwards: boolean) =>
  list[(list.indexOf(current) + (backwards ? list.length - 1 : 1)) % list.length];

export const FLIGHT_HELP = [
  [
    'Drag',
    'Move the globe; on the sky, near the ground or through a long lens, look around; turn your own model',
  ],
  ['Right or Shift drag', 'Look around (two fingers on a touch screen)'],
  ['Middle or Ctrl drag', 'Orbit the middle of the view'],
  ['Wheel, pinch', 'Zoom in to the cursor, and land; zoom out to space'],
  ['The rail', 'Drag it, or use its arrows, to climb from the street to deep space'],
  ['Z X, Shift wheel', 'Longer or wider lens'],
  ['W A S D, Q E', 'Fly; down and up. Hold Shift to hurry'],
  ['Arrows', 'Look around'],
  ['Click', 'What is at this pixel? Also picks the pane that the number keys change'],
  [
    'Drop a file',
    'A saved PNG restores its frame; a glTF model, or the folder or zip of a tileset, is shown and judged',
  ],
  ['The browser’s Back', 'Undoes a flight, or a jump to another view, step or place'],
  ['Paste an address', 'Opens a link to this app, or the 3D Tiles tileset there'],
] as const;

/** The number keys choose the active pane's strategy. */
export const strategyCommands = (store: Store): Command[] =>
  STRATEGIES.map(({ name, summary }, i) => ({
    // There are nine number keys.
    key: i < 9 ? String(i + 1) : '',
    label: name,
    help: summary,
    run: () => store.setStrategy(name),
    isOn: () => parseSpec(store.activeStrategy).strategy.name === name,
  }));

export function commandsOf(deps: Dependencies): Command[] {
  const { store, tour, files, magnifier, inspector } = deps;
  return [
    {
      key: 'h',
      label: 'Lesson',
      menu: 'Learn',
      help: 'The three-minute lesson; then ← and → turn its pages',
      run: () => deps.lesson.toggle(),
      isOn: () => store.state.lesson > 0,
    },
    {
      key: 'v',
      label: 'Next view',
      menu: 'Learn',
      help: 'Next view; with Shift, the one before',
      run: (back) =>
        store.setView(
          after(
            deps.contentLoader.hasContent
              ? ([...VIEW_NAMES, store.state.tiles ? 'tiles' : 'model'] as const)
              : VIEW_NAMES,
            store.state.view,
            back,
          ),
        ),
    },
    { key: 'r', help: 'Return to the start of this view', run: () => store.setView(store.state.view) },
    {
      key: 't',
      label: 'Tour',
      menu: 'Learn',
      help: 'Tour from the street to deep space and back',
      run: () => tour.toggle(),
      isOn: () => tour.isPlaying,
    },
    {
      key: 'l',
      help: 'Layout: single, wipe, grid',
      run: (back) => store.setLayout(after(LAYOUTS, store.state.layout, back)),
    },
    ...LAYOUTS.map((layout): Command => ({
      key: '',
      keyHint: 'l',
      label: LAYOUT_LABELS[layout],
      menu: 'Compare',
      help: `Layout: ${layout}`,
      run: () => store.setLayout(layout),
      isOn: () => store.state.layout === layout,
    })),
    {
      key: 'n',
      help: 'Pick the next pane',
      run: () => store.setActivePane((store.activePane + 1) % shownStrategies(store.state).length),
    },
    {
      key: 'b',
      label: 'Paint the errors',
      menu: 'Compare',
      help: 'Paint the wrong pixels',
      run: () => store.set({ overlay: store.state.overlay === 'errors' ? 'none' : 'errors' }),
      isOn: () => store.state.overlay === 'errors',
    },
    {
      key: 'o',
      help: 'Overlay: none, depth, precision, errors',
      run: (back) => store.set({ overlay: after(OVERLAYS, store.state.overlay, back) }),
    },
    {
      key: 'f',
      label: 'Drift the camera',
      menu: 'Compare',
      help: 'Drift the camera, to show flicker',
      run: () => store.set({ drift: !store.state.drift }),
      isOn: () => store.state.drift,
    },
    {
      key: 'm',
      label: 'Magnifier',
      menu: 'Compare',
      help: 'Magnifier',
      run: () => magnifier.toggle(),
      isOn: () => magnifier.isOn,
    },
    {
      key: 'i',
      help: 'What is at the middle pixel?',
      run: () => void inspector.inspect({ pane: store.activePane, x: 0.5, y: 0.5 }),
    },
    { key: 'escape', help: 'Close the pixel’s card', run: () => inspector.close() },
    {
      key: 'c',
      label: 'Chart and probe',
      menu: 'Compare',
      help: 'Precision chart, probe and advice',
      run: () => store.set({ chart: store.state.chart === 'none' ? 'absolute' : 'none' }),
      isOn: () => store.state.chart !== 'none',
    },
    {
      key: 'p',
      label: 'Save PNG',
      menu: 'Save',
      help: 'Save a PNG that holds this state',
      run: () => void files.save(),
    },
    {
      key: 'k',
      label: 'Save clip',
      menu: 'Save',
      help: 'Record a clip of this view, step or tour',
      run: deps.saveClip,
    },
    {
      key: 'u',
      label: 'Share',
      menu: 'Save',
      help: 'Copy the link, or an iframe for your own page',
      run: deps.share,
    },
    {
      key: '?',
      label: 'Keys',
      menu: 'Learn',
      help: 'This list',
      run: () => byId<HTMLDialogElement>('help').showModal(),
    },
  ];
}
