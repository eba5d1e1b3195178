import { AnyMap, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import type { Object3D } from 'three';
import { getOrAdd } from '../../../common/getOrAdd.js';
import type { ObjectDetails } from '../../schema.js';
import { CreationStacks } from './CreationStacks.js';
import { ReactTrees } from './ReactTrees.js';

interface Place {
  readonly url: string;
  readonly line: number;
  readonly column: number;
}

/** The end of a line of a stack, in Chromium and in Firefox. This script's own lines have no address, and do not match. */
const STACK_LINE = /(https?:\/\/[^\s()]+):(\d+):(\d+)\)?$/;
/** Packages, as bundlers and CDNs serve them, and copies of three.js and its addons. */
const LIBRARY =
  /\/node_modules\/|\/@vite\/|\/@react-refresh|@\d+\.\d+|\.min\.js|\/three(\.\w+)*\.js|\/jsm\/|\/three\/src\//;
/** For a bundle with no map, which has three.js in the user's own file. */
const STOCK_CONSTRUCTOR =
  /(\bnew |^)_?(Object3D|Group|(Instanced|Skinned|Batched)?Mesh|Line\w*|Points|Sprite)\b/;
/** A line that is longer than this is minified, and its number is of no use. */
const LONGEST_LINE = 500;
const MAX_CALLERS = 2;
const FETCH_MS = 5000;

/** Only from the page's own server, or from a data address. */
async function textAt(url: URL): Promise<string> {
  if (url.protocol !== 'data:' && url.origin !== location.origin) throw new Error('It is on another server.');
  return (await fetch(url, { redirect: 'error', signal: AbortSignal.timeout(FETCH_MS) })).text();
}

async function mapOf(script: string): Promise<TraceMap | null> {
  const reference = /\/\/# sourceMappingURL=(\S+)\s*$/.exec(await textAt(new URL(script)))?.[1];
  if (!reference) return null;
  const url = new URL(reference, script);
  return new AnyMap(await textAt(url), url.protocol === 'data:' ? script : url.href);
}

function formatPlace({ url, line }: Place): string {
  const path = decodeURI(url.replace(/^\w+:\/\/[^/]*\/(\.\/)?|[?#].*$/g, ''));
  return `${path.replace(/(^|\/)$/, '$1index.html')}:${line}`;
}

/** Finds the line of the user's code that made an object. */
export class Sources {
  private readonly creationStacks = new CreationStacks();
  private readonly react = new ReactTrees();
  private readonly maps = new Map<string, Promise<TraceMap | null>>();

  /** If a library made it, that is the line that added it, or else the nearest of its ancestors that the user made or added. */
  async of(object: Object3D): Promise<Pick<ObjectDetails, 'source' | 'callers'>> {
    const { made, added } = this.creationStacks;
    for (let each: Object3D | null = object; each?.parent; each = each.parent) {
      const ofElements = await Promise.all(
        this.react.stacksOf(each).map((stack) => this.usersLinesIn(stack)),
      );
      const candidates = [
        ofElements.flatMap(([line]) => line ?? []),
        await this.usersLinesIn(made.get(each)),
        await this.usersLinesIn(added.get(each)),
      ];
      const [source, ...callers] = candidates.find(({ length }) => length > 0) ?? [];
      if (source) return { source, callers: callers.slice(0, MAX_CALLERS) };
    }
    return { source: null, callers: [] };
  }

  private async usersLinesIn(error: Error | undefined): Promise<string[]> {
    const lines = String(error?.stack ?? '')
      .split('\n')
      .filter((line) => STACK_LINE.test(line));
    const places = await Promise.all(lines.map((line) => this.placeOf(line)));
    const isUsers = (place: Place | null): place is Place =>
      place !== null && place.column <= LONGEST_LINE && !LIBRARY.test(place.url);
    return [...new Set(places.filter(isUsers).map(formatPlace))];
  }

  /** Null if it is in a constructor of three.js, or in a part of a mapped script that comes from no source. */
  private async placeOf(stackLine: string): Promise<Place | null> {
    const [, url, line, column] = STACK_LINE.exec(stackLine) as string[];
    const map = await getOrAdd(this.maps, url, () => mapOf(url).catch(() => null));
    if (!map)
      return STOCK_CONSTRUCTOR.test(stackLine) ? null : { url, line: Number(line), column: Number(column) };
    const original = originalPositionFor(map, { line: Number(line), column: Number(column) - 1 });
    return original.source === null
      ? null
      : { url: original.source, line: original.line, column: original.column };
  }
}
