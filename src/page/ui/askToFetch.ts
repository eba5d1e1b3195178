import { button, element } from './dom.js';

/**
 * Asks whether to fetch the tileset that a link or a picture names. `shown` is its address without any key.
 * Returns a function that withdraws the question.
 */
export function askToFetch(
  what: string,
  shown: string,
  address: string,
  onAgreed: (address: string) => void,
): () => void {
  const field = element('input', {
    type: 'url',
    value: shown,
    ariaLabel: 'Address of the tileset',
    spellcheck: false,
  });
  const close = () => card.remove();
  const card = element(
    'form',
    { id: 'question', className: 'card', noValidate: true },
    element('h2', {}, `Fetch a tileset from ${new URL(shown).host}?`),
    element(
      'p',
      {},
      `This ${what} was made with it. Nothing has been fetched yet. If it needs a key, add yours to the address.`,
    ),
    field,
    element('div', {}, element('button', { className: 'primary' }, 'Fetch it'), button('No', close)),
  );
  card.addEventListener('submit', (event) => {
    event.preventDefault();
    onAgreed(field.value === shown ? address : field.value);
  });
  document.body.append(card);
  return close;
}
