import { isAbsolute, join, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../common/InputError.js';
import type { Cameras, DriverFacts, Pose } from '../doctor/schema.js';
import { parseNumberIn } from '../app/state/state.js';
import { formatShare } from '../common/units.js';
import { parseShare, parseSize } from './capturePlan.js';
import type { BrowserOptions } from './launch.js';
import { OutputFolder } from './output/OutputFolder.js';
import { hasScreen } from './serve.js';
import { printJson } from './table.js';
import { printable } from '../common/printable.js';
import { withBrowser } from './withBrowser.js';
import { FILE_NAMES, FILES, PICTURE_NAMES, type DoctorReport } from '../doctor/node/DoctorReport.js';
import { buildReport } from '../doctor/node/buildReport.js';
import { checkConclusive, findFights, resume, type Findings } from '../doctor/node/findings.js';
import { photograph } from '../doctor/node/pictures.js';
import { NO_CURES, tryCures, type Cures } from '../doctor/node/tryCures.js';
import { isLoopback } from '../doctor/node/login.js';
import { RemotePage } from '../doctor/node/RemotePage.js';
import { doctorPage, findingsText, prescriptionText, verdictOf } from '../doctor/node/reportWords.js';

interface DoctorOptions extends BrowserOptions {
  readonly size: string;
  readonly wait: string;
  readonly out: string;
  readonly open?: boolean;
  readonly click?: string[];
  readonly camera?: string[];
  readonly explore?: boolean;
  readonly json?: boolean;
  readonly maxShare?: string;
}

const TOOLBAR_POLL_MS = 250;

/** A bad address is not quoted, since there is no telling where its key is. */
function parsePageAddress(text: string): URL {
  const whole = /^(localhost|127\.0\.0\.1)(:\d+)?([/?#]|$)/i.test(text) ? `http://${text}` : text;
  if (/^https?:\/\//i.test(whole) && URL.canParse(whole)) return new URL(whole);
  throw new InputError(
    'The doctor needs the address of a running page, such as http://localhost:5173. For a file, serve its folder first.',
  );
}

/** The answer's lists are bounded, and each camera takes as long as a whole examination. */
const MAX_CAMERAS = 32;

function parsePose(text: string): Pose {
  const numbers = text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  const [position, target] = [numbers.slice(0, 3), numbers.slice(3)];
  if (numbers.length !== 6 || !numbers.every(Number.isFinite))
    throw new InputError(
      `--camera "${printable(text)}" must be six numbers, "x,y,z,tx,ty,tz": a position and a target.`,
    );
  if (String(position) === String(target))
    throw new InputError(`--camera "${printable(text)}" looks at its own position.`);
  return { position, target };
}

/** A path that a shell would read as more than a name is left out. */
function installLineFor(folder: string): string {
  const path = join(folder, FILES.library).replaceAll(sep, '/');
  if (!/^[\p{L}\p{N} _.:/-]+$/u.test(path)) return `npm install ./${FILES.library}`;
  const whole = isAbsolute(path) ? path : `./${path}`;
  return `npm install ${whole.includes(' ') ? `"${whole}"` : whole}`;
}

/** Examines a page again whenever something on it has moved, until there is a fight or `--wait` is up. */
async function watch(page: RemotePage, cameras: Cameras): Promise<{ findings: Findings; moments: number }> {
  let status = await page.waitForScene();
  for (let moments = 1; ; moments++) {
    const isLast = page.isLate;
    const findings = await findFights(page, status, { ...cameras, explores: false });
    if (!isLast && findings.listed.length === 0) {
      if (moments === 1) console.error('No fight so far. Looking again as things move, until --wait is up…');
      await resume(page, findings);
      const changed = await page.waitForChange(status);
      status = changed ?? status;
      if (changed) continue;
    }
    if (cameras.explores) console.error('Exploring with other cameras…');
    return { findings: cameras.explores ? await findFights(page, status, cameras) : findings, moments };
  }
}

/** Shows the toolbar, and examines the page whenever that is asked for, until the window is closed. Returns the last report. */
async function followToolbar(
  page: RemotePage,
  examine: () => Promise<DoctorReport>,
  isOnce: boolean,
): Promise<DoctorReport | null> {
  let [report, message] = [null as DoctorReport | null, ''];
  console.error('Go to the place that flickers, and press Examine. Close the window to finish.');
  for (; !page.tab.isClosed() && page.tab.browser().connected; await sleep(TOOLBAR_POLL_MS)) {
    // The user may be logging in, so the page may come and go.
    const status = await page.status().catch(() => null);
    if (status?.isExamineRequested) {
      for (const frame of page.tab.frames())
        await page.script.call(frame, 'clearRequest', undefined, page.patienceMs).catch(() => {});
      try {
        report = await examine();
        if (isOnce) break;
        message = `${verdictOf(report)} See the terminal.`;
      } catch (error) {
        console.error((message = (error as Error).message));
        for (const frame of status.drawing) await page.script.call(frame, 'resume').catch(() => {});
      }
    }
    await page.script
      .call(status?.drawing[0] ?? page.tab.mainFrame(), 'showToolbar', message, page.patienceMs)
      .then(
        () => (message = ''),
        () => {},
      );
  }
  return report;
}

function checkLimit({ share, unexamined }: DoctorReport, limit: number, asGiven: string): void {
  if (share > limit)
    throw new Error(`${formatShare(share)} of the pixels fight, which is more than --max-share ${asGiven}.`);
  if (unexamined.length > 0)
    throw new Error(
      `--max-share ${asGiven} cannot pass a page that was examined only in part. ${printable(unexamined[0], 400)}`,
    );
}

export async function doctor(address: string, options: DoctorOptions): Promise<void> {
  const url = parsePageAddress(address);
  const [width, height] = parseSize(options.size);
  const wait = parseNumberIn('--wait', options.wait, 0, 3600, ' seconds');
  const maxShare = options.maxShare === undefined ? Infinity : parseShare('--max-share', options.maxShare);
  const { explore: explores = false, json = false } = options;
  const given = (options.camera ?? []).map(parsePose);
  if (given.length > MAX_CAMERAS) throw new InputError(`--camera may be given ${MAX_CAMERAS} times at most.`);
  if (options.open && !hasScreen())
    throw new InputError('--open needs a screen, and neither DISPLAY nor WAYLAND_DISPLAY is set.');
  const out = new OutputFolder(options.out, FILE_NAMES, { series: PICTURE_NAMES });
  const print = json ? console.error : console.log;
  /** Writes the findings, while cures are being tried. */
  let keepFindings: (() => unknown) | null = null;

  /** The stages after the fights have been found: see docs/architecture.md. */
  async function conclude(page: RemotePage, findings: Findings, device: DriverFacts, moments: number) {
    const { address, pendingRequests } = page;
    const circumstances = { address, device, moments, pendingRequests, install: installLineFor(options.out) };
    checkConclusive(findings, address);
    print(findingsText(buildReport(findings, NO_CURES, circumstances)));
    if (findings.listed.length === 0 && !options.open && !explores)
      console.error('For other cameras, pass --explore, --camera or --open.');
    const pictures = await photograph(page, findings);

    function publish(cures: Cures): void {
      const report = buildReport(findings, cures, circumstances);
      keepFindings = null;
      for (const [name, content] of [...pictures, ...cures.files]) out.write(name, content);
      out.write('report.json', `${JSON.stringify(report, null, 2)}\n`);
      out.write('index.html', doctorPage(report));
      out.publish();
      print(`\n${join(options.out, 'index.html')}`);
    }
    keepFindings = () => publish(NO_CURES);
    const cures = await tryCures(page, findings);
    const report = buildReport(findings, cures, circumstances);
    if (report.prescription) print(`\n${prescriptionText(report.prescription, report)}`);
    if (json) printJson(report);
    publish(cures);
    if (options.open) await resume(page, findings);
    return report;
  }

  const report = await withBrowser(
    { ...options, window: options.open ? { width, height } : undefined, trustsLoopback: isLoopback(url) },
    async (tab) => {
      const page = new RemotePage(tab, url, wait);
      if (!options.open) {
        await tab.setViewport({ width, height });
        tab.on('dialog', (dialog) => void dialog.dismiss().catch(() => {}));
        tab.on('popup', (popup) => void popup?.close().catch(() => {}));
      }
      if (tab.browser().process()?.spawnargs.includes('--no-sandbox'))
        console.error('Chromium has no sandbox when it runs as root. Examine only pages that you trust.');
      console.error(`Opening ${page.address}…`);
      const device = await page.open();
      for (const selector of options.click ?? []) await page.click(selector);
      if (options.open) {
        /** Each press of Examine adds its camera to those that the next prescription is tried on. */
        const examine = async () => {
          const status = await page.waitForScene({ isAtOnce: true });
          const findings = await findFights(page, status, { given: given.slice(-MAX_CAMERAS), explores });
          given.push(...(findings.documents[0]?.diagnosis.cameras.slice(0, 1) ?? []));
          return conclude(page, findings, device, 1);
        };
        return followToolbar(page, examine, json);
      }
      const { findings, moments } = await watch(page, { given, explores });
      return conclude(page, findings, device, moments);
    },
    () => keepFindings?.(),
  ).finally(() => keepFindings?.());

  if (!report) throw new Error('The window was closed before the page was examined.');
  if (options.maxShare !== undefined) checkLimit(report, maxShare, options.maxShare);
}
