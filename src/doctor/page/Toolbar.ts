import { STRATEGY_NAMES } from '../../library/strategies/index.js';
import type { DepthRendererOptions } from '../../library/index.js';

const CONTROL =
  'padding: 4px 9px; border: 1px solid #ffffff40; border-radius: 5px; font: inherit; cursor: pointer;';

function styled<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  style: string,
  ...children: (Node | string)[]
) {
  const node = document.createElement(tag);
  node.style.cssText = style;
  node.append(...children);
  return node;
}

/** For `--open`: a strip over the page, to switch strategies and to ask for an examination. */
export class Toolbar {
  readonly host = styled(
    'div',
    'all: initial; position: fixed; z-index: 2147483647; bottom: 10px; left: 50%; translate: -50%',
  );
  private readonly message = styled('span', 'color: #a3afbd');
  private readonly strategy = styled(
    'select',
    `${CONTROL} background: #1a2029; color: inherit`,
    new Option('as the page draws', ''),
    ...STRATEGY_NAMES.map((name) => new Option(name)),
  );
  private readonly coplanar = Object.assign(styled('input', ''), { type: 'checkbox' });

  /** `onChoice` throws if the choice cannot be applied. */
  constructor(onChoice: (options: DepthRendererOptions | null) => void, onExamine: () => void) {
    const { host, strategy, coplanar } = this;
    const examine = styled(
      'button',
      `${CONTROL} background: #ffc861; color: #1a1300; font-weight: 600`,
      'Examine',
    );
    strategy.ariaLabel = 'Depth strategy';
    strategy.onchange = coplanar.onchange = () => {
      const isStock = !strategy.value && !coplanar.checked;
      try {
        onChoice(
          isStock
            ? null
            : { strategy: strategy.value || 'standard', coplanar: coplanar.checked ? 'last' : 'off' },
        );
        this.message.textContent = '';
      } catch (error) {
        this.message.textContent = (error as Error).message;
      }
    };
    examine.onclick = () => {
      // It is the page as its author made it that is examined.
      [strategy.value, coplanar.checked] = ['', false];
      host.remove();
      onExamine();
    };
    // The page's own controls must not take our clicks and keys for theirs.
    for (const type of ['pointerdown', 'mousedown', 'click', 'keydown', 'wheel'])
      host.addEventListener(type, (event) => event.stopPropagation());
    host.id = 'planet-depth-doctor';
    host
      .attachShadow({ mode: 'open' })
      .append(
        styled(
          'div',
          'display: flex; flex-wrap: wrap; gap: 6px 12px; align-items: center; width: max-content; max-width: 90vw; padding: 7px 12px; border-radius: 8px; background: #0d1117ee; color: #e6ebf1; font: 13px system-ui, sans-serif',
          styled('b', 'color: #ffc861', 'planet-depth'),
          strategy,
          styled('label', '', coplanar, ' Later face wins'),
          examine,
          this.message,
        ),
      );
  }

  /** An empty message leaves the last one. */
  show(message: string): void {
    if (message) this.message.textContent = message;
    if (!this.host.isConnected) document.documentElement.append(this.host);
  }
}
