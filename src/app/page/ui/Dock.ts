import { LEGENDS } from '../../compare/legends.js';
import { clamp } from '../../../common/maths.js';
import type { Store } from '../Store.js';
import { FLIGHT_HELP, MENUS, type Command } from './commands.js';
import { byId, definitions, element } from './dom.js';

/** So many strategies are always in view. The rest are in a menu. */
const MAIN_STRATEGIES = 4;
/** In pixels, between a menu and its button or the window's edge. */
const MENU_GAP = 6;

/** The legend, the row of strategies and menus, and the list of keys. */
export class Dock {
  private readonly buttons: [HTMLButtonElement, Command][] = [];
  private readonly otherStrategies: readonly Command[];
  private readonly more: HTMLButtonElement;

  constructor(
    private readonly store: Store,
    strategies: readonly Command[],
    actions: readonly Command[],
  ) {
    this.otherStrategies = strategies.slice(MAIN_STRATEGIES);
    byId('strategies').append(
      ...strategies.slice(0, MAIN_STRATEGIES).map((command) => this.buttonFor(command)),
    );
    this.more = this.addMenu(byId('strategies'), 'More', this.otherStrategies);
    for (const name of MENUS)
      this.addMenu(
        byId('menus'),
        name,
        actions.filter(({ menu }) => menu === name),
      );
    byId('help')
      .querySelector('dl')
      ?.append(
        ...definitions([
          ...strategies.map(({ key, label, help }) => [key, `${label}: ${help}`] as const),
          ...FLIGHT_HELP,
          ...actions.filter(({ key }) => key).map(({ key, help }) => [key.toUpperCase(), help] as const),
        ]),
      );

    store.onChange(() => this.update());
    // The panel and the lab end above the dock, however many rows it has wrapped to.
    const dock = byId('dock');
    new ResizeObserver(() =>
      document.body.style.setProperty('--dock-height', `${dock.offsetHeight}px`),
    ).observe(dock);
  }

  update(): void {
    const { overlay } = this.store.state;
    for (const [button, { isOn }] of this.buttons) if (isOn) button.ariaPressed = String(isOn());
    const other = this.otherStrategies.find(({ isOn }) => isOn?.());
    this.more.textContent = other?.label ?? 'More';
    this.more.classList.toggle('chosen', other !== undefined);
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

  /** Adds a menu that opens above its button, and returns that button. */
  private addMenu(row: HTMLElement, name: string, commands: readonly Command[]): HTMLButtonElement {
    const items = commands.map((command) => this.buttonFor(command));
    const menu = element(
      'div',
      { className: 'card menu', popover: 'auto', role: 'group', ariaLabel: name },
      ...items,
    );
    const opener = element(
      'button',
      { type: 'button', className: 'opener', popoverTargetElement: menu },
      name,
    );
    menu.addEventListener('beforetoggle', () => {
      const { right, top } = opener.getBoundingClientRect();
      const width = parseFloat(getComputedStyle(menu).width);
      menu.style.left = `${clamp(right - width, MENU_GAP, innerWidth - width - MENU_GAP)}px`;
      menu.style.bottom = `${innerHeight - top + MENU_GAP}px`;
    });
    // While capturing, so that a command which opens a dialog leaves the focus there.
    menu.addEventListener('click', () => menu.hidePopover(), true);
    row.append(opener, menu);
    return opener;
  }

  private buttonFor(command: Command): HTMLButtonElement {
    const onclick = (event: MouseEvent) => {
      command.run(event.shiftKey);
      this.update();
    };
    const button = element(
      'button',
      { type: 'button', title: command.help, onclick },
      element('kbd', {}, (command.keyHint ?? command.key).toUpperCase()),
      command.label ?? '',
    );
    this.buttons.push([button, command]);
    return button;
  }
}
