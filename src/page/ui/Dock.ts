import { LEGENDS } from '../../compare/legends.js';
import type { Store } from '../Store.js';
import { FLIGHT_HELP, type Command } from './commands.js';
import { byId, definitions, element } from './dom.js';

/** The legend, the buttons for strategies and other commands, and the list of keys. */
export class Dock {
  private readonly buttons: [HTMLButtonElement, Command][] = [];

  constructor(
    private readonly store: Store,
    strategies: readonly Command[],
    actions: readonly Command[],
  ) {
    byId('strategies').append(...strategies.map((command) => this.buttonFor(command)));
    byId('actions').append(...actions.filter(({ label }) => label).map((command) => this.buttonFor(command)));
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
