import { LEGENDS } from '../../compare/legends.js';
import { parseSpec } from '../../depth/spec.js';
import type { Store } from '../Store.js';
import { FLIGHT_HELP, type Command } from './commands.js';
import { button, byId, definitions, element } from './dom.js';

/** The legend, the buttons for strategies and other commands, and the list of keys. */
export class Dock {
  private readonly buttons: [HTMLButtonElement, Command][] = [];
  /** In a small window the dock is these buttons, each of which unfolds the part with its id. */
  private readonly folds = {
    caption: this.foldFor('caption', 'About'),
    strategies: this.foldFor('strategies', ''),
    actions: this.foldFor('actions', 'More'),
  };

  constructor(
    private readonly store: Store,
    strategies: readonly Command[],
    actions: readonly Command[],
  ) {
    byId('strategies').append(...strategies.map((command) => this.buttonFor(command)));
    byId('actions').append(...actions.filter(({ label }) => label).map((command) => this.buttonFor(command)));
    byId('folds').append(...Object.values(this.folds));
    byId('help')
      .querySelector('dl')
      ?.append(
        ...definitions([
          ...strategies.map(({ key, label, help }) => [key, `${label}: ${help}`] as const),
          ...FLIGHT_HELP,
          ...actions.map(({ key, help }) => [key.toUpperCase(), help] as const),
        ]),
      );

    store.onChange(() => this.update());
    // The panel and the lab end above the dock, however many rows it has wrapped to.
    const dock = byId('dock');
    new ResizeObserver(() =>
      document.body.style.setProperty('--dock-height', `${dock.offsetHeight}px`),
    ).observe(dock);
  }

  private foldFor(id: string, label: string): HTMLButtonElement {
    const fold = button(label, () => {
      const { dataset } = byId('dock');
      dataset.unfolded = dataset.unfolded === id ? '' : id;
      for (const [part, each] of Object.entries(this.folds))
        each.ariaExpanded = String(part === dataset.unfolded);
    });
    fold.ariaExpanded = 'false';
    fold.setAttribute('aria-controls', id);
    return fold;
  }

  private buttonFor(command: Command): HTMLButtonElement {
    const onclick = (event: MouseEvent) => {
      command.run(event.shiftKey);
      this.update();
    };
    const button = element(
      'button',
      { type: 'button', title: command.help, onclick },
      element('kbd', {}, command.key.toUpperCase()),
      command.label ?? '',
    );
    this.buttons.push([button, command]);
    return button;
  }

  update(): void {
    const { overlay } = this.store.state;
    for (const [button, { isOn }] of this.buttons) if (isOn) button.ariaPressed = String(isOn());
    this.folds.strategies.textContent = parseSpec(this.store.activeStrategy).strategy.name;
    const legend = byId('legend');
    legend.hidden = overlay === 'none';
    if (overlay === 'none') return;
    const swatches = LEGENDS[overlay].entries.map(({ colour, label }) => {
      const swatch = element('i');
      swatch.style.background = colour;
      return element('span', {}, swatch, label);
    });
    legend.replaceChildren(element('b', {}, LEGENDS[overlay].title), ...swatches);
  }
}
