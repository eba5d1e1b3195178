import { isTyping } from '../../camera/FlightControls.js';
import { LEGENDS } from '../../compare/legends.js';
import { parseSpec } from '../../depth/spec.js';
import { STRATEGIES } from '../../depth/strategies/index.js';
import type { Store } from '../Store.js';
import type { Inspector } from './Inspector.js';
import { FLIGHT_HELP, type Command } from './commands.js';
import { byId, definitions, element } from './dom.js';

interface Dependencies {
  readonly store: Store;
  readonly inspector: Inspector;
  readonly actions: readonly Command[];
}

/** The legend, and the buttons and keys for strategies and commands. */
export class Dock {
  private readonly buttons: [HTMLButtonElement, Command][] = [];

  constructor(private readonly deps: Dependencies) {
    const { store } = deps;
    const strategies = STRATEGIES.map(({ name, summary }, i): Command => ({
      // There are nine number keys.
      key: i < 9 ? String(i + 1) : '',
      label: name,
      help: summary,
      run: () => store.setStrategy(name),
      isOn: () => parseSpec(store.activeStrategy).strategy.name === name,
    }));
    const { actions } = deps;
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

    addEventListener('keydown', (event) => {
      if (
        isTyping(event) ||
        event.defaultPrevented ||
        event.ctrlKey ||
        event.metaKey ||
        event.altKey ||
        event.repeat
      )
        return;
      if (event.key === 'Escape') deps.inspector.close();
      // Digits go by position too, since some layouts need Shift to type them.
      const key =
        /^Digit\d$/.test(event.code) && event.key !== '?' ? event.code.slice(5) : event.key.toLowerCase();
      [...strategies, ...actions].find((command) => command.key === key)?.run(event.shiftKey);
      this.update();
    });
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

  private update(): void {
    const { overlay } = this.deps.store.state;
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
