import { unescaped, withoutKey } from '../../common/withoutKey.js';

const SECRET_NAME = /key|token|secret|sig|auth|pass|session|credential|code/i;
/** Too long for a word, or with both letters and digits. A plain word may be an object's name too, as in `?model=bridge`. */
const RANDOM_LOOKING = /^(.{20,}|(?=.*\d)(?=.*[a-z]).{8,})$/i;
/** Anything shorter would be found inside innocent words. */
const SHORTEST = 4;

const withAndWithoutEnding = (part: string) => [part, part.replace(/\.\w+$/, '')];

/** The parts of an address that must not appear in what its page says, the longest first. */
export function keysIn(url: URL): string[] {
  const shown = withoutKey(url);
  const values = `${url.search}&${url.hash}`.split(/[?#&]/).map((pair) => {
    const [name, value = name] = pair.split(/=(.*)/);
    return (value !== name && SECRET_NAME.test(name)) || RANDOM_LOOKING.test(value) ? value : '';
  });
  return [url.username, url.password, ...url.pathname.split('/').flatMap(withAndWithoutEnding), ...values]
    .flatMap((part) => [part, unescaped(part)])
    .filter((part) => part.length >= SHORTEST && !shown.includes(part))
    .sort((a, b) => b.length - a.length);
}
