/* Pages for the doctor: `?page=NAME`, with `aa`, `log` or `rev` for three.js's own options. */
import { FIGHTING } from './fighting.js';
import { LATER_AND_ELSEWHERE } from './laterAndElsewhere.js';
import { MISLEADING } from './misleading.js';
import { SOUND } from './sound.js';
import { UNFIT } from './unfit.js';

const PAGES = { ...FIGHTING, ...LATER_AND_ELSEWHERE, ...MISLEADING, ...SOUND, ...UNFIT };

await PAGES[new URLSearchParams(location.search).get('page')]();
