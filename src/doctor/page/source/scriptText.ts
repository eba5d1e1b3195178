const FETCH_MS = 5000;
/** The lines that webpack puts ahead of a module's own. It blanks the module's imports, so the rest keep their order. */
const WEBPACK_PRELUDE =
  /^\{?(__webpack_require__\.[rda]\(|\/\* (harmony (im|ex)port|provided dependency|module decorator)|var __webpack_async_dependencies__|\(?\[?_?\w+__WEBPACK_IMPORTED_MODULE_.*__webpack_async_dependencies__)/;

/** Only from the page's own server, or from a data address. */
export async function textAt(url: URL): Promise<string> {
  if (url.protocol !== 'data:' && url.origin !== location.origin) throw new Error('It is on another server.');
  return (await fetch(url, { redirect: 'error', signal: AbortSignal.timeout(FETCH_MS) })).text();
}

export const preludeLinesOf = (module: string) =>
  module.split('\n').findIndex((line) => !WEBPACK_PRELUDE.test(line));

/** In development, webpack runs each module by `eval`, under a name such as webpack://app/./src/index.js. */
export function evaluatedModuleIn(bundle: string, name: string): string | null {
  const at = [`//# sourceURL=${name}\\n`, `//# sourceURL=${name}"`]
    .map((mark) => bundle.indexOf(mark))
    .find((each) => each >= 0);
  if (at === undefined) return null;
  const line = bundle.slice(bundle.lastIndexOf('\n', at) + 1, bundle.indexOf('\n', at) >>> 0);
  return JSON.parse(line.slice(line.indexOf('"'), line.lastIndexOf('"') + 1)) as string;
}

/** Reads the scripts that the frames of a stack name. */
export class ScriptTexts {
  private bundles?: Promise<string[]>;

  async of(name: string): Promise<string> {
    if (/^https?:/.test(name)) return textAt(new URL(name));
    // A chunk's element is removed once it has loaded, but the browser keeps its address.
    const addresses = [
      ...[...document.scripts].map(({ src }) => src),
      ...performance.getEntriesByType('resource').map((entry) => entry.name),
    ].filter((address) => /\.m?js(\?|$)/.test(address));
    this.bundles ??= Promise.all(
      [...new Set(addresses)].map((address) => textAt(new URL(address)).catch(() => '')),
    );
    for (const bundle of await this.bundles) {
      const module = evaluatedModuleIn(bundle, name);
      if (module !== null) return module;
    }
    throw new Error('It is in none of the page’s scripts.');
  }
}
