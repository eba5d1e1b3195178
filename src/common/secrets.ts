/* Tells the parts of a path that people wrote from those that could be secrets. In doubt, a part is a secret. */

/** Stands in an address for a part that has been left out. */
export const KEY = 'KEY';

/** Web tokens, the keys of large services, and `name=value`. */
const KNOWN_KEY = /^(eyJ|AIza|[ps]k\.)[\w.-]{16,}$|=/;
/** What follows such a folder is a secret, even if it is made of words. */
const SECRET_FOLDER =
  /^(s|shared?|shares|invite|secrets?|private|signed|sessions?|auth|(api|access)?[-_]?(key|token)s?)$/i;
const FILE_ENDING =
  /\.(json|glb|gltf|b3dm|i3dm|pnts|cmpt|subtree|bin|png|jpe?g|webp|ktx2|html?|php|[cm]?[jt]sx?)$/i;
/** Words, as in `cityModel` or `LOD`, and numbers. */
const TOKEN = /\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|[\p{L}\p{M}]+|\p{N}+/gu;

/** `Photogrammetry` has 14. */
const MAX_WORD_LETTERS = 15;
/** A tile's column at level 19 has 6. */
const MAX_NUMBER_DIGITS = 6;
/** Enough for a tile's level, column and row, or for a date and a time. */
const MAX_DIGITS = 14;
/** Enough for `lod2_3d_v1`. */
const MAX_STRAY_LETTERS = 4;
/** Up to this length, a run of letters and digits is an abbreviation, as `b3dm` and `LoD2` are. */
const MAX_ABBREVIATION = 4;
const DATE = /^(19|20)\d\d[01]\d[0-3]\d$/;

const isNumber = (token: string) => /^\p{N}/u.test(token);

/** Whether letters can be pronounced: random ones soon give a long run of consonants, or too few vowels. */
function isWord(token: string): boolean {
  if (token.length < 3 || token.length > MAX_WORD_LETTERS) return false;
  const letters = token.toLowerCase().replace(/sch|[cgpst]h|ck|ng/g, 'c');
  const consonants = letters.match(/[b-df-hj-np-tv-xz]/g)?.length ?? 0;
  return !/[b-df-hj-np-tv-xz]{4}|q[^u]/.test(letters) && consonants <= 0.8 * letters.length;
}

/** Such as `tileset`, `cityModel2024`, `v12` or `3dtiles`: words, with at most one number among them. */
function isPhrase(run: string): boolean {
  if (run.length <= MAX_ABBREVIATION) return true;
  const tokens = run.match(TOKEN) ?? [];
  const [numbers, words] = [tokens.filter(isNumber), tokens.filter((token) => !isNumber(token))];
  const isShort = (number: string) => number.length <= MAX_NUMBER_DIGITS || DATE.test(number);
  // Random letters in both cases fall into many short pieces, of which some can be pronounced by chance.
  const isLongEnough = words.length < 2 || words.join('').length >= 4 * words.length;
  if (/\p{Ll}/u.test(run) && /\p{Lu}{6}/u.test(run)) return false;
  return numbers.length <= 1 && numbers.every(isShort) && words.every(isWord) && isLongEnough;
}

function isReadable(name: string): boolean {
  const tokens = name.match(TOKEN) ?? [];
  const digits = tokens.filter(isNumber).join('');
  const strayLetters = tokens.filter((token) => !isNumber(token) && !isWord(token)).join('');
  const runs = name.split(/[^\p{L}\p{M}\p{N}]+/u);
  return digits.length <= MAX_DIGITS && strayLetters.length <= MAX_STRAY_LETTERS && runs.every(isPhrase);
}

/** What may be shown in place of one part of a path, or null if the part itself may be. Both arguments are unescaped. */
export function standInFor(part: string, folder: string): string | null {
  if (KNOWN_KEY.test(part)) return KEY;
  const ending = FILE_ENDING.exec(part)?.[0] ?? '';
  const name = part.slice(0, part.length - ending.length);
  const isInSecretFolder =
    folder !== KEY && SECRET_FOLDER.test(folder) && name !== '' && !/^(tileset|index)$/.test(name);
  return isInSecretFolder || !isReadable(name) ? KEY + ending : null;
}
