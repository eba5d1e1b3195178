import { withPageOptions } from '../pageOptions.js';
import { button, closeButton, element } from './dom.js';

export interface Shared {
  /** The link to a state. */
  readonly link: string;
  readonly tour: boolean;
  readonly isLesson: boolean;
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

/** Offers the link to what is on screen, and the iframe that embeds it. */
export function share(shared: Shared): void {
  const dialog = element(
    'dialog',
    { id: 'share', className: 'card', ariaLabel: 'Share', onclose: () => dialog.remove() },
    element(
      'h2',
      {},
      'Share',
      closeButton(() => dialog.close()),
    ),
    copyRow('link', addressOf(shared, false)),
    copyRow('iframe', iframeOf(shared)),
  );
  if (OWN_MACHINE.test(location.hostname))
    dialog.append(
      element('p', {}, 'This address works only on this computer. For others, put dist/app on a web server.'),
    );
  document.body.append(dialog);
  dialog.showModal();
}
