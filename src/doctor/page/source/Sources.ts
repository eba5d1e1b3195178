import { AnyMap, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import { parse, type StackFrame } from 'stacktrace-parser';
import type { Object3D } from 'three';
import { getOrAdd } from '../../../common/getOrAdd.js';
import type { ObjectDetails } from '../../schema.js';
import { CreationStacks } from './CreationStacks.js';
import { ReactTrees } from './ReactTrees.js';
import { preludeLinesOf, ScriptTexts, textAt } from './scriptText.js';

interface Place {
  readonly url: string;
  readonly line: number;
  readonly column: number;
}

/** How the lines of a script lead to those of its source. */
interface Mapping {
  readonly map: TraceMap | null;
  /** Without a map, the lines that a bundler has put ahead of the source's own. */
  readonly prelude: number;
}

/** This script's own frames have no such address. */
const PAGES_SCRIPT = /^(https?|webpack(-internal)?):/;
/** Packages, as bundlers and CDNs serve them, webpack's own code, and copies of three.js and its addons. */
const LIBRARY =
  /\/node_modules\/|\/@vite\/|\/@react-refresh|\/webpack[./]|@\d+\.\d+|\.min\.js|\/three(\.\w+)*\.js|\/jsm\/|\/three\/src\//;
/** For a bundle with no map, which has three.js in the user's own file. */
const STOCK_CONSTRUCTOR =
  /^(new )?_?(Object3D|Group|(Instanced|Skinned|Batched)?Mesh|Line\w*|Points|Sprite)\b/;
/** A line that is longer than this is minified, and its number is of no use. */
const LONGEST_LINE = 500;
const MAX_CALLERS = 2;

/** A path from the project's root. A map or React may give one from the root of the disk. */
export function formatPlace({ url, line }: Pick<Place, 'url' | 'line'>): string {
  const address = url.replace(/[?#].*$/, '');
  const path = /^(https?|webpack(-internal)?):/.test(address)
    ? address.replace(/^[\w-]+:\/\/[^/]*\/(\([\w-]+\)\/(?=\.\/))?(\.\/)?/, '')
    : (/(?:^|\/)((?:src|app|pages)\/.*)$/.exec(address.replaceAll('\\', '/'))?.[1] ??
      address.replace(/^.*[/\\]/, ''));
  return `${decodeURI(path).replace(/(^|\/)$/, '$1index.html')}:${line}`;
}

/** Finds the line of the user's code that made an object. */
export class Sources {
  private readonly creationStacks = new CreationStacks();
  private readonly react = new ReactTrees();
  private readonly texts = new ScriptTexts();
  private readonly mappings = new Map<string, Promise<Mapping>>();

  /** If a library made it, that is the line that added it, or else the nearest of its ancestors that the user made or added. */
  async of(object: Object3D): Promise<Pick<ObjectDetails, 'source' | 'callers'>> {
    const { made, added } = this.creationStacks;
    for (let each: Object3D | null = object; each?.parent; each = each.parent) {
      const ofElements = await Promise.all(
        this.react
          .originsOf(each)
          .map((origin) =>
            origin instanceof Error
              ? this.usersLinesIn(origin)
              : [formatPlace({ url: origin.fileName, line: origin.lineNumber })],
          ),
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
    const frames = parse(String(error?.stack ?? '')).filter(({ file }) => PAGES_SCRIPT.test(file ?? ''));
    // Below a module that webpack evaluates, the frames in the bundle itself are only its loader's.
    const isEvaluated = ({ file }: StackFrame) => file?.startsWith('webpack');
    const own = frames.some(isEvaluated) ? frames.filter(isEvaluated) : frames;
    const places = await Promise.all(own.map((frame) => this.placeOf(frame)));
    const isUsers = (place: Place | null): place is Place =>
      place !== null && place.column <= LONGEST_LINE && !LIBRARY.test(place.url);
    return [...new Set(places.filter(isUsers).map(formatPlace))];
  }

  /** Null if it is in a constructor of three.js, or in a part of a mapped script that comes from no source. */
  private async placeOf({ file, methodName, lineNumber, column }: StackFrame): Promise<Place | null> {
    const [url, line] = [file as string, lineNumber ?? 0];
    if (url.includes('/node_modules/')) return null;
    const { map, prelude } = await getOrAdd(this.mappings, url, () =>
      this.mappingOf(url).catch(() => ({ map: null, prelude: 0 })),
    );
    if (!map)
      return STOCK_CONSTRUCTOR.test(methodName) ? null : { url, line: line - prelude, column: column ?? 0 };
    const original = originalPositionFor(map, { line, column: (column ?? 1) - 1 });
    if (original.source === null) return null;
    // An evaluated module is one file, and its own name is the plainer.
    return {
      url: url.startsWith('webpack') ? url : original.source,
      line: original.line,
      column: original.column,
    };
  }

  private async mappingOf(script: string): Promise<Mapping> {
    const text = await this.texts.of(script);
    const reference = [...text.matchAll(/\/\/# sourceMappingURL=(\S+)$/gm)].at(-1)?.[1];
    if (!reference) return { map: null, prelude: script.startsWith('webpack') ? preludeLinesOf(text) : 0 };
    const url = new URL(reference, script);
    return { map: new AnyMap(await textAt(url), url.protocol === 'data:' ? script : url.href), prelude: 0 };
  }
}
