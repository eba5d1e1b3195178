import GUI, { type Controller } from 'lil-gui';
import { MAX_FOV, MIN_FOV } from '../../camera/Pose.js';
import { CONTENT_VIEWS, VIEW_NAMES, VIEWS } from '../../camera/views.js';
import { OVERLAYS } from '../../compare/legends.js';
import { LAYOUTS, MAX_PANES } from '../../compare/panes.js';
import { DEPTH_FORMATS, formatSpec, parseSpec, STRATEGY_NAMES, type Spec } from '../../../library/lean.js';
import { InputError } from '../../../common/InputError.js';
import { formatDistance } from '../../../common/units.js';
import { hasMsaa, rangeOf } from '../../frame/SceneLayout.js';
import type { Engine } from '../../frame/Engine.js';
import { UP_AXES } from '../../world/UserContent.js';
import { HIDEABLE } from '../../world/streaming/parts.js';
import { isAddress } from '../../content/tiles/address.js';
import type { Store } from '../Store.js';
import type { ContentLoader } from '../ContentLoader.js';
import { FIELDS, QUALITY_CHOICES, nearOf, originOf, ORIGINS, parseDistanceIn } from '../../state/state.js';
import { byId, element } from './dom.js';
import { formatAngle } from './Hud.js';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
  readonly contentLoader: ContentLoader;
  readonly readouts: (() => void)[];
}

const UNITS = ['mm', 'cm', 'm', 'km', 'in', 'ft'];

/** The lil-gui panel. Its controls hold no state: each reads from the store and writes through its schema. */
export class Panel {
  private readonly gui = new GUI({ title: 'Controls', width: 270 });
  private readonly conditions: [Controller, () => boolean][] = [];
  /** Why the last edit was refused. It stands under that edit's control until another change is taken. */
  private readonly refusal = element('p', { id: 'refusal', role: 'alert' });
  private options?: { key: string; controllers: Controller[] };

  constructor(private readonly deps: Dependencies) {
    const { store, contentLoader } = deps;
    const { gui } = this;
    this.control(
      gui,
      'View',
      () => store.state.view,
      (view) => store.setView(view),
      [...VIEW_NAMES, ...CONTENT_VIEWS],
    );

    const depth = gui.addFolder('Depth');
    this.control(
      depth,
      'Strategy',
      () => this.spec().strategy.name,
      (name) => store.setStrategy(name),
      STRATEGY_NAMES,
    );
    this.control(
      depth,
      'Format',
      () => this.spec().format,
      (format) => store.setStrategy(formatSpec({ ...this.spec(), format })),
      DEPTH_FORMATS,
    );
    this.text(
      depth,
      'Spec',
      () => store.activeStrategy,
      (text) => store.setStrategy(text),
    );

    this.control(
      depth,
      'Later face wins',
      () => store.state.coplanar === 'last',
      (isOn) => store.set({ coplanar: isOn ? 'last' : 'off' }),
    );

    this.control(
      depth,
      'Origin',
      () => originOf(store.state, store.activePane),
      (origin) => store.setOrigin(origin),
      ORIGINS,
    );

    const shadow = this.control(
      depth,
      'Shadow map',
      () => store.state.shadow || 'as the pane',
      (spec) => store.edit('shadow', spec === 'as the pane' ? '' : spec),
      ['as the pane', ...STRATEGY_NAMES],
    );
    this.conditions.push([shadow, () => store.state.view === 'floodlight']);

    const camera = gui.addFolder('Camera');
    const isAuto = () => nearOf(store.state, store.activePane) === 'auto';
    const addPlane = (key: 'near' | 'far', name: string, low: number, high: number) =>
      this.logarithmic(
        camera,
        name,
        low,
        high,
        () => rangeOf(store.state, deps.engine.surroundings, store.activePane)[key],
        (metres) => (key === 'near' && isAuto() ? 'auto' : formatDistance(metres)),
        (text) => (key === 'near' ? store.editNear(text) : store.edit(key, text)),
      );
    addPlane('near', 'Near', 1e-3, 1e6);
    this.control(camera, 'Near follows height', isAuto, (follows) =>
      store.editNear(follows ? 'auto' : String(VIEWS[store.state.view].near)),
    );
    const byPane = this.control(
      camera,
      'Near by pane',
      () => store.state.otherNears.length > 0,
      (isByPane) => store.setNearByPane(isByPane),
    );
    this.conditions.push([byPane, () => store.state.layout !== 'single']);
    addPlane('far', 'Far', 10, 1e12);
    this.logarithmic(
      camera,
      'Lens',
      MIN_FOV,
      MAX_FOV,
      () => store.state.fov,
      formatAngle,
      (text) => store.edit('fov', text),
    );
    const setSun = (text: string) => store.edit('sun', text);
    this.text(camera, 'Sun (hour)', () => String(store.state.sun), setSun);
    this.slider(
      camera,
      'Sun',
      () => store.state.sun,
      (hour) => setSun(hour.toFixed(1)),
      0,
      24,
    );

    const compare = gui.addFolder('Compare');
    this.control(
      compare,
      'Layout',
      () => store.state.layout,
      (layout) => store.setLayout(layout),
      LAYOUTS,
    );
    const resize = (count: number) =>
      [
        ...store.state.strategy,
        ...STRATEGY_NAMES.filter((name) => !store.state.strategy.includes(name)),
      ].slice(0, count);
    const panes = this.control(
      compare,
      'Panes',
      () => store.state.strategy.length,
      (count) => store.set({ strategy: resize(count) }),
      2,
      MAX_PANES,
      1,
    );
    this.conditions.push([panes, () => store.state.layout === 'grid']);
    this.control(
      compare,
      'Overlay',
      () => store.state.overlay,
      (overlay) => store.edit('overlay', overlay),
      OVERLAYS,
    );
    this.control(
      compare,
      'MSAA',
      () => hasMsaa(store.state, deps.engine.surroundings),
      (msaa) => store.set({ msaa }),
    );
    this.control(
      compare,
      'Quality',
      () => store.state.quality,
      (quality) => store.edit('quality', quality),
      QUALITY_CHOICES,
    );

    const layers = gui.addFolder('Layers').close();
    for (const layer of HIDEABLE) {
      const hidden = (isShown: boolean) =>
        HIDEABLE.filter((each) => (each === layer ? !isShown : store.state.hide.includes(each)));
      this.control(
        layers,
        layer[0].toUpperCase() + layer.slice(1),
        () => !store.state.hide.includes(layer),
        (isShown) => store.set({ hide: hidden(isShown) }),
      );
    }

    const own = gui.addFolder('Your files');
    this.addContentControls(own);

    gui.$title.focus();
    // The panes' labels make room for the panel when it opens or folds.
    new ResizeObserver(() => deps.readouts.forEach((readout) => readout())).observe(gui.domElement);
    // After a choice made with the mouse, keys go back to flying; someone on the keyboard keeps their place.
    let byPointer = false;
    gui.domElement.addEventListener('pointerdown', () => (byPointer = true), true);
    gui.domElement.addEventListener('keydown', () => (byPointer = false), true);
    gui.onFinishChange(() => byPointer && deps.engine.canvas.focus());
    const update = () => {
      // The content's caption sends the user to the panel, so its controls come first there.
      if (contentLoader.hasContent && own.domElement.nextSibling !== depth.domElement)
        depth.domElement.before(own.domElement);
      this.update(depth);
    };
    update();
    store.onChange((changed) => {
      if (changed.length > 0) this.refusal.remove();
      update();
    });
    deps.readouts.push(update);
  }

  private addContentControls(folder: GUI): void {
    const { engine, store, contentLoader } = this.deps;
    const action = (name: string, run: () => void) => folder.add({ run }, 'run').name(name);
    const showIf = (isShown: () => boolean, ...controllers: Controller[]) =>
      controllers.forEach((controller) => this.conditions.push([controller, isShown]));
    const reframing = (key: 'unit' | 'place' | 'up') => (value: unknown) =>
      contentLoader.reframe(() => ({ [key]: FIELDS[key](String(value), store.state) }));
    action('Open a model, zip or saved PNG…', () => byId('files').click());
    action('Open a folder…', () => byId('folder').click());
    const address = () => (isAddress(store.state.tiles) ? store.state.tiles : '');
    const open = (text: string) =>
      text.trim() && void contentLoader.addTiles(text, (fault) => this.refuse(field, fault));
    const field: Controller = this.text(folder, 'Tileset address', address, open);
    const setDistance = (text: string) =>
      store.set(() => contentLoader.framingAt(parseDistanceIn('distance', text, 1, 1e8)));
    showIf(
      () => contentLoader.hasContent,
      ...this.logarithmic(
        folder,
        'Distance',
        1,
        1e8,
        () => contentLoader.distance,
        formatDistance,
        setDistance,
      ),
    );
    showIf(
      () => engine.content.current?.siteFor(store.state) === null,
      this.control(folder, 'Unit', () => store.state.unit || 'm', reframing('unit'), UNITS),
    );
    const isEarthCentred = () => engine.content.model?.isEarthCentred === true;
    showIf(
      isEarthCentred,
      this.control(folder, 'Show in place', () => store.state.place, reframing('place')),
    );
    showIf(
      () => isEarthCentred() && store.state.place,
      this.control(folder, 'North axis', () => store.state.up, reframing('up'), UP_AXES),
    );
    showIf(
      () => engine.content.model !== null,
      action('Remove the model', () => contentLoader.remove()),
    );
    showIf(
      () => engine.content.tileset !== null,
      action('Remove the tileset', () => contentLoader.remove()),
    );
  }

  private spec(): Spec {
    return parseSpec(this.deps.store.activeStrategy);
  }

  private control<T>(
    folder: GUI,
    name: string,
    get: () => T,
    set: (value: T) => unknown,
    ...range: (number | readonly string[])[]
  ): Controller {
    const bound = Object.defineProperty({} as { value: T }, 'value', {
      get,
      set: (value: T) => this.edit(controller, () => set(value)),
    });
    const controller: Controller = folder.add(bound, 'value', ...(range as number[])).name(name);
    return controller;
  }

  private edit(controller: Controller, change: () => void): void {
    const refusal = this.deps.store.refusalOf(change);
    if (refusal !== null) this.refuse(controller, refusal);
  }

  private refuse({ domElement }: Controller, why: string): void {
    const { refusal } = this;
    refusal.textContent = why;
    // A field and the slider under it are one control.
    const next = domElement.nextElementSibling;
    (next?.matches('.bare-slider') ? next : domElement).after(refusal);
    refusal.scrollIntoView({ block: 'nearest' });
  }

  /** Text is checked when it is finished, not at every key. Escape takes it back. */
  private text(folder: GUI, name: string, get: () => string, set: (text: string) => unknown): Controller {
    let typed: string | null = null;
    const controller = this.control(
      folder,
      name,
      () => typed ?? get(),
      (text) => (typed = text),
    ).onFinishChange((text: string) => {
      if (typed === null) return;
      typed = null;
      this.edit(controller, () => set(text));
    });
    controller.domElement.addEventListener('keydown', ({ key }) => {
      if (key !== 'Escape') return;
      typed = null;
      controller.updateDisplay();
      this.deps.engine.canvas.focus();
    });
    return controller;
  }

  /** A field for typing a value, and under it a slider over its powers of ten. */
  private logarithmic(
    folder: GUI,
    name: string,
    low: number,
    high: number,
    get: () => number,
    format: (value: number) => string,
    set: (text: string) => unknown,
  ) {
    const field = this.text(folder, name, () => format(get()), set);
    const slide = (power: number) =>
      set(String(Math.min(Math.max(Number((10 ** power).toPrecision(2)), low), high)));
    return [
      field,
      this.slider(folder, name, () => Math.log10(get()), slide, Math.log10(low), Math.log10(high)),
    ];
  }

  /** One with no field of its own, to stand under a field of text. */
  private slider(
    folder: GUI,
    name: string,
    get: () => number,
    set: (value: number) => unknown,
    low: number,
    high: number,
  ): Controller {
    const slider = this.control(folder, `${name} slider`, get, set, low, high);
    slider.domElement.classList.add('bare-slider');
    return slider;
  }

  /** The current strategy's own options. */
  private showOptions(folder: GUI): void {
    const { strategy } = this.spec();
    if (this.options?.key === strategy.name) return;
    for (const controller of this.options?.controllers ?? []) controller.destroy();
    const controllers = Object.entries(strategy.options).map(([key, rule]) => {
      const name = strategy.optionLabels?.[key] ?? key;
      const get = () => String(this.spec().options[key] ?? ('min' in rule ? '' : 'default'));
      const set = (text: string) => this.deps.store.setStrategy(() => this.withOption(key, text));
      if ('min' in rule) return this.text(folder, name, get, set);
      if (!rule.includes('true')) return this.control(folder, name, get, set, ['default', ...rule]);
      return this.control(
        folder,
        name,
        () => get() === 'true',
        (isOn) => set(isOn ? 'true' : 'default'),
      );
    });
    this.options = { key: strategy.name, controllers };
  }

  /** Choosing from a menu drops any numbers that no longer go with the choice. */
  private withOption(key: string, text: string): string {
    const spec = this.spec();
    const options = { ...spec.options, [key]: ['', 'default'].includes(text.trim()) ? undefined : text };
    for (const spare of Object.keys(spec.strategy.options).reverse()) {
      try {
        return formatSpec(parseSpec(formatSpec({ ...spec, options })));
      } catch (error) {
        if (!(error instanceof InputError) || 'min' in spec.strategy.options[key]) throw error;
        if ('min' in spec.strategy.options[spare]) options[spare] = undefined;
      }
    }
    return formatSpec({ ...spec, options });
  }

  private update(depth: GUI): void {
    this.showOptions(depth);
    for (const [controller, shown] of this.conditions) controller.show(shown());
    for (const controller of this.gui.controllersRecursive()) controller.updateDisplay();
  }
}
