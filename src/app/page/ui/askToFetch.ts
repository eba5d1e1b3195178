import { lacksKey } from '../../content/tiles/address.js';
import { KEY } from '../../../common/secrets.js';
import { button, element } from './dom.js';

/**
 * Asks whether to fetch the tileset that a link or a picture names. `shown` is its address without any key, and `given`
 * is the address as the link has it. Returns a function that withdraws the question.
 */
export function askToFetch(
  what: string,
  shown: string,
  given: string,
  onAgreed: (address: string) => void,
): () => void {
  const { host } = new URL(shown);
  const isIncomplete = lacksKey(given);
  const field = element('input', {
    type: 'url',
    value: shown,
    ariaLabel: 'Address of the tileset',
    spellcheck: false,
  });
  const advice = isIncomplete
    ? `The part marked ${KEY} was left out, since it could be a secret. Paste the whole address.`
    : 'Nothing has been fetched yet. If it needs a key, add yours to the address.';
  const fault = element('p', { role: 'alert' });
  const close = () => card.remove();
  const card = element(
    'form',
    { id: 'question', className: 'card', noValidate: true },
    element(
      'h2',
      {},
      isIncomplete ? `What is the address of this tileset on ${host}?` : `Fetch a tileset from ${host}?`,
    ),
    element('p', {}, `This ${what} was made with it. ${advice}`),
    field,
    element('div', {}, element('button', { className: 'primary' }, 'Fetch it'), button('No', close)),
  );
  card.addEventListener('submit', (event) => {
    event.preventDefault();
    const address = field.value === shown ? given : field.value;
    if (!lacksKey(address)) return onAgreed(address);
    fault.textContent = `Replace ${KEY} with that part of the address first.`;
    field.after(fault);
    field.focus();
  });
  document.body.append(card);
  return close;
}
