import { isAddress } from '../../content/tiles/address.js';
import { withPageOptions } from '../pageOptions.js';
import { button, closeButton, element } from './dom.js';

export interface Shared {
  /** The link to a state. */
  readonly link: string;
  readonly tour: boolean;
  readonly isLesson: boolean;
  /** The whole address of the tileset that is shown, if it is on the web. */
  readonly tilesAddress: string | null;
}

/** In pixels. It suits a blog's column, and shrinks to a narrower one. A lesson's step is taller, for its diagram. */
const IFRAME = { width: 700, height: 400, lessonHeight: 600 };
const OWN_MACHINE = /^(localhost|127\.0\.0\.1|\[::1\])$/;

const addressOf = ({ link, tour }: Shared, embed: boolean) =>
  new URL(withPageOptions(link, { tour, embed }), location.href).href;

/** The browser writes the markup, so a name in the link cannot become any. */
function iframeOf(shared: Shared): string {
  const iframe = element('iframe', {
    src: addressOf(shared, true),
    title: 'planet-depth: depth strategies, live',
    width: String(IFRAME.width),
    height: String(shared.isLesson ? IFRAME.lessonHeight : IFRAME.height),
  });
  iframe.setAttribute('loading', 'lazy');
  iframe.setAttribute('style', 'max-width: 100%; border: 0');
  return iframe.outerHTML;
}

function copyRow(name: string, value: string): HTMLElement {
  const field = element('input', { value, readOnly: true, ariaLabel: `The ${name}` });
  const copy = button(`Copy ${name}`, async () => {
    field.select();
    try {
      await navigator.clipboard.writeText(value);
      copy.textContent = 'Copied';
    } catch {
      // A page that is not served securely has no clipboard, and one in an iframe may be refused it.
      copy.textContent = 'Selected: copy it';
    }
  });
  return element('div', { ariaLive: 'polite' }, field, copy);
}

const rowsOf = (shared: Shared) => [
  copyRow('link', addressOf(shared, false)),
  copyRow('iframe', iframeOf(shared)),
];

/** A switch that puts the tileset's key into the link and the iframe, if the link leaves a key out. */
function keySwitch(shared: Shared, rows: HTMLElement): HTMLElement[] {
  const parameters = new URLSearchParams(shared.link);
  const { tilesAddress } = shared;
  if (tilesAddress === null || tilesAddress === parameters.get('tiles')) return [];
  parameters.set('tiles', tilesAddress);
  const box = element('input', { type: 'checkbox', name: 'key' });
  box.onchange = () =>
    rows.replaceChildren(...rowsOf(box.checked ? { ...shared, link: `?${parameters}` } : shared));
  return [
    element(
      'p',
      {},
      'Whatever could be a key in the tileset’s address is left out, so readers are asked for it.',
    ),
    element('label', {}, box, ' Include the key. Anyone who gets the link can then use it.'),
  ];
}

function warningsOn({ link }: Shared): string[] {
  const parameters = new URLSearchParams(link);
  const content = parameters.get('model') ?? parameters.get('tiles');
  const warnings = [];
  if (content && !isAddress(content))
    warnings.push(
      `"${content}" stays on this computer. The link and the iframe show nothing of it until the reader drops it on them, so send it too, or save a PNG or a clip.`,
    );
  if (OWN_MACHINE.test(location.hostname))
    warnings.push('This address works only on this computer. For others, put dist/app on a web server.');
  return warnings;
}

/** Offers the link to what is on screen, and the iframe that embeds it. */
export function share(shared: Shared): void {
  const rows = element('section', {}, ...rowsOf(shared));
  const dialog = element(
    'dialog',
    { id: 'share', className: 'card', ariaLabel: 'Share', onclose: () => dialog.remove() },
    element(
      'h2',
      {},
      'Share',
      closeButton(() => dialog.close()),
    ),
    rows,
    ...keySwitch(shared, rows),
    ...warningsOn(shared).map((warning) => element('p', {}, warning)),
  );
  document.body.append(dialog);
  dialog.showModal();
}
