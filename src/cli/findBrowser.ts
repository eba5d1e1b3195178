import { existsSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { InputError } from '../common/InputError.js';

export interface Executable {
  readonly kind: 'chromium' | 'firefox';
  readonly path: string;
  /** A build with no window at all, which needs puppeteer's older headless mode. */
  readonly isShell?: boolean;
  readonly env?: Record<string, string>;
}

const windowsFolders = [
  process.env.PROGRAMFILES,
  process.env['PROGRAMFILES(X86)'],
  process.env.LOCALAPPDATA,
].flatMap((folder) => folder ?? []);
const places = (commands: string[], apps: string[], programs: string[]) => [
  ...commands.flatMap((command) =>
    (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, command)),
  ),
  ...apps.map((app) => `/Applications/${app}`),
  ...programs.flatMap((program) => windowsFolders.map((folder) => join(folder, program))),
];
const INSTALLED = {
  chromium: places(
    ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'microsoft-edge'],
    ['Google Chrome', 'Chromium', 'Microsoft Edge'].map((name) => `${name}.app/Contents/MacOS/${name}`),
    [
      'Google/Chrome/Application/chrome.exe',
      'Chromium/Application/chrome.exe',
      'Microsoft/Edge/Application/msedge.exe',
    ],
  ),
  firefox: places(
    ['firefox', 'firefox-esr'],
    ['Firefox.app/Contents/MacOS/firefox'],
    ['Mozilla Firefox/firefox.exe'],
  ),
};

const isFile = (path: string) => existsSync(path) && statSync(path).isFile();

/** The Chromium that ships in an npm package for Linux x64, with the libraries and fonts that a bare machine lacks. */
export async function bundledChromium(): Promise<Executable | null> {
  if (process.platform !== 'linux' || process.arch !== 'x64') return null;
  const bundled = await import('@sparticuz/chromium').catch(() => null);
  if (!bundled) return null;
  // The package unpacks its copies of the system libraries only when it thinks that it runs on AWS.
  const before = process.env.AWS_EXECUTION_ENV;
  process.env.AWS_EXECUTION_ENV = 'AWS_Lambda_nodejs20.x';
  const path = await bundled.default.executablePath();
  if (before === undefined) delete process.env.AWS_EXECUTION_ENV;
  else process.env.AWS_EXECUTION_ENV = before;
  const libraries = [join(tmpdir(), 'al2023', 'lib'), process.env.LD_LIBRARY_PATH ?? []]
    .flat()
    .join(delimiter);
  return {
    kind: 'chromium',
    path,
    isShell: true,
    env: { LD_LIBRARY_PATH: libraries, FONTCONFIG_PATH: join(tmpdir(), 'fonts') },
  };
}

async function downloadedChromium(): Promise<Executable> {
  const { Browser, detectBrowserPlatform, getInstalledBrowsers, install, resolveBuildId } =
    await import('@puppeteer/browsers');
  const browser = Browser.CHROMEHEADLESSSHELL;
  const cacheDir = join(homedir(), '.cache', 'planet-depth');
  try {
    let found = (await getInstalledBrowsers({ cacheDir })).find((each) => each.browser === browser);
    const platform = detectBrowserPlatform();
    // For Linux on ARM, the download would be a build for x64.
    if (!platform || (process.platform === 'linux' && process.arch !== 'x64'))
      throw new Error('there is none for this platform');
    if (!found) console.error(`No browser found. Downloading Chrome to ${cacheDir}…`);
    found ??= await install({
      browser,
      cacheDir,
      buildId: await resolveBuildId(browser, platform, 'stable'),
    });
    return { kind: 'chromium', path: found.executablePath, isShell: true };
  } catch (error) {
    throw new Error(
      `No browser was found, and the download failed (${(error as Error).message}). Install Chrome, or pass --browser PATH.`,
      { cause: error },
    );
  }
}

/** A setting first, then an installed browser, then the bundled one, then a download. */
export async function findBrowser(
  setting = process.env.PLANET_DEPTH_BROWSER || 'chromium',
): Promise<Executable> {
  const kind = setting.toLowerCase();
  if (kind !== 'chromium' && kind !== 'firefox') {
    if (!isFile(setting))
      throw new InputError(
        `Unknown browser "${setting}". Choose from: chromium, firefox, or the path of either.`,
      );
    return { kind: /firefox[^/\\]*$/i.test(setting) ? 'firefox' : 'chromium', path: setting };
  }
  const fromEnvironment = kind === 'chromium' ? [process.env.CHROME_PATH ?? []].flat() : [];
  const path = [...fromEnvironment, ...INSTALLED[kind]].find(isFile);
  if (path) return { kind, path };
  if (kind === 'firefox') throw new Error('Firefox is not installed. Install it, or pass --browser PATH.');
  return (await bundledChromium()) ?? downloadedChromium();
}
