import { isAbsolute, join, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../common/InputError.js';
import type { Device } from '../doctor/schema.js';
import { parseNumberIn } from '../app/state/state.js';
import { formatShare } from '../app/truth/Score.js';
import { parseShare, parseSize } from './capturePlan.js';
import type { BrowserOptions } from './launch.js';
import { OutputFolder } from './output/OutputFolder.js';
import { hasScreen } from './serve.js';
import { printable, printJson } from './table.js';
import { withBrowser } from './withBrowser.js';
import { FILE_NAMES, FILES, PICTURE_NAMES, type DoctorReport } from '../doctor/node/DoctorReport.js';
import { Examination } from '../doctor/node/Examination.js';
import { isLoopback } from '../doctor/node/login.js';
import { RemotePage } from '../doctor/node/RemotePage.js';
import { doctorPage, findingsText, prescriptionText, verdictOf } from '../doctor/node/reportWords.js';

interface DoctorOptions extends BrowserOptions {
  readonly size: string;
  readonly wait: string;
  readonly out: string;
  readonly open?: boolean;
  readonly click?: string[];
  readonly explore?: boolean;
  readonly json?: boolean;
  readonly maxShare?: string;
}

const BAR_POLL_MS = 250;

/** A bad address is not quoted, since there is no telling where its key is. */
function parsePageAddress(text: string): URL {
  const whole = /^(localhost|127\.0\.0\.1)(:\d+)?([/?#]|$)/i.test(text) ? `http://${text}` : text;
  if (/^https?:\/\//i.test(whole) && URL.canParse(whole)) return new URL(whole);
  throw new InputError(
    'The doctor needs the address of a running page, such as http://localhost:5173. For a file, serve its folder first.',
  );
}

/** A path that a shell would read as more than a name is left out. */
function installLineFor(folder: string): string {
  const path = join(folder, FILES.library).replaceAll(sep, '/');
  if (!/^[\p{L}\p{N} _.:/-]+$/u.test(path)) return `npm install ./${FILES.library}`;
  const whole = isAbsolute(path) ? path : `./${path}`;
  return `npm install ${whole.includes(' ') ? `"${whole}"` : whole}`;
}

/** Examines a page again whenever something on it has moved, until there is a fight or `--wait` is up. */
async function watch(
  page: RemotePage,
  explores: boolean,
): Promise<{ examination: Examination; moments: number }> {
  let status = await page.waitForScene();
  for (let moments = 1; ; moments++) {
    const isLast = page.isLate;
    const examination = await Examination.of(page, status, false);
    if (!isLast && !examination.hasFights) {
      if (moments === 1) console.error('No fight so far. Looking again as things move, until --wait is up…');
      await examination.resume();
      const changed = await page.waitForChange(status);
      status = changed ?? status;
      if (changed) continue;
    }
    if (explores) console.error('Exploring with other cameras…');
    return { examination: explores ? await Examination.of(page, status, true) : examination, moments };
  }
}

/** Shows the bar, and examines the page whenever that is asked for, until the window is closed. Returns the last report. */
async function followBar(
  page: RemotePage,
  examine: () => Promise<DoctorReport>,
  isOnce: boolean,
): Promise<DoctorReport | null> {
  let [report, message] = [null as DoctorReport | null, ''];
  console.error('Go to the place that flickers, and press Examine. Close the window to finish.');
  for (; !page.page.isClosed() && page.page.browser().connected; await sleep(BAR_POLL_MS)) {
    // The user may be logging in, so the page may come and go.
    const status = await page.status().catch(() => null);
    if (status?.isAsked) {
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
      .call(status?.drawing[0] ?? page.page.mainFrame(), 'showBar', message, page.patienceMs)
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
  if (options.open && !hasScreen())
    throw new InputError('--open needs a screen, and neither DISPLAY nor WAYLAND_DISPLAY is set.');
  const out = new OutputFolder(options.out, FILE_NAMES, { series: PICTURE_NAMES });
  const print = json ? console.error : console.log;
  /** Writes the findings, while cures are being tried. */
  let keepFindings: (() => unknown) | null = null;

  async function conclude(examination: Examination, device: Device, moments: number): Promise<DoctorReport> {
    const reportNow = () => examination.report({ device, moments, install: installLineFor(options.out) });
    function publish(report: DoctorReport): void {
      keepFindings = null;
      for (const [name, content] of examination.files) out.write(name, content);
      out.write('report.json', `${JSON.stringify(report, null, 2)}\n`);
      out.write('index.html', doctorPage(report));
      out.publish();
      print(`\n${join(options.out, 'index.html')}`);
    }
    examination.checkWorth();
    print(findingsText(reportNow()));
    await examination.takePictures();
    keepFindings = () => publish(reportNow());
    await examination.cure();
    const cured = reportNow();
    if (cured.prescription) print(`\n${prescriptionText(cured.prescription, cured)}`);
    if (json) printJson(cured);
    publish(cured);
    if (options.open) await examination.resume();
    return cured;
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
        const examine = async () =>
          conclude(
            await Examination.of(page, await page.waitForScene({ isAtOnce: true }), explores),
            device,
            1,
          );
        return followBar(page, examine, json);
      }
      const { examination, moments } = await watch(page, explores);
      return conclude(examination, device, moments);
    },
    () => keepFindings?.(),
  ).finally(() => keepFindings?.());

  if (!report) throw new Error('The window was closed before the page was examined.');
  if (options.maxShare !== undefined) checkLimit(report, maxShare, options.maxShare);
}
