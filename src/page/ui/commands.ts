import { VIEW_NAMES } from '../../camera/views.js';
import { OVERLAYS } from '../../compare/legends.js';
import { LAYOUTS } from '../../compare/panes.js';
import { parseSpec } from '../../depth/spec.js';
import { STRATEGIES } from '../../depth/strategies/index.js';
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

export interface Command {
  readonly key: string;
  readonly help: string;
  /** Commands with a label get a button in the dock. */
  readonly label?: string;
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
  ['Z X, Shift wheel', 'Longer or wider lens'],
  ['W A S D, Q E', 'Fly; down and up. Hold Shift to hurry'],
  ['Arrows', 'Look around'],
  ['Click', 'What is at this pixel? Also picks the pane that the number keys change'],
  [
    'Drop a file',
    'A saved PNG restores its frame; a glTF model, or the folder or zip of a tileset, is shown and judged',
  ],
  ['The browser’s Back', 'Undoes a jump to another view, step or place'],
  ['Paste an address', 'Opens the 3D Tiles tileset there'],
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
      help: 'The three-minute lesson; then ← and → turn its pages',
      run: () => deps.lesson.toggle(),
      isOn: () => store.state.lesson > 0,
    },
    {
      key: 'v',
      label: 'Next view',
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
      help: 'Tour from the street to deep space and back',
      run: () => tour.toggle(),
      isOn: () => tour.isPlaying,
    },
    {
      key: 'l',
      label: 'Compare',
      help: 'Layout: single, wipe, grid',
      run: (back) => store.setLayout(after(LAYOUTS, store.state.layout, back)),
      isOn: () => store.state.layout !== 'single',
    },
    {
      key: 'n',
      help: 'Pick the next pane',
      run: () => store.setActivePane((store.activePane + 1) % shownStrategies(store.state).length),
    },
    {
      key: 'b',
      label: 'Errors',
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
      label: 'Drift',
      help: 'Drift the camera, to show flicker',
      run: () => store.set({ drift: !store.state.drift }),
      isOn: () => store.state.drift,
    },
    {
      key: 'm',
      label: 'Magnifier',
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
      label: 'Chart',
      help: 'Precision chart, probe and advice',
      run: () => store.set({ chart: store.state.chart === 'none' ? 'absolute' : 'none' }),
      isOn: () => store.state.chart !== 'none',
    },
    { key: 'p', label: 'Save PNG', help: 'Save a PNG that holds this state', run: () => void files.save() },
    { key: 'k', label: 'Save clip', help: 'Record a clip of this view, step or tour', run: deps.saveClip },
    { key: 'u', label: 'Share', help: 'Copy the link, or an iframe for your own page', run: deps.share },
    { key: '?', label: 'Keys', help: 'This list', run: () => byId<HTMLDialogElement>('help').showModal() },
  ];
}
