import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../common/InputError.js';
import { parseNumberIn } from '../../state/state.js';
import { formatShare } from '../../truth/Score.js';
import { parseShare, parseSize } from '../capturePlan.js';
import type { BrowserOptions } from '../launch.js';
import { OutputFolder } from '../OutputFolder.js';
import { hasScreen } from '../serve.js';
import { printJson } from '../table.js';
import { withBrowser } from '../withBrowser.js';
import { doctorPage, doctorSummary, verdictOf } from './doctorReport.js';
import { examinePage, PICTURES, type DoctorReport, type Examination } from './examinePage.js';
import { RemotePage } from './RemotePage.js';

interface DoctorOptions extends BrowserOptions {
  readonly size: string;
  readonly wait: string;
  readonly out: string;
  readonly open?: boolean;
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

/** A page may bring in its model on a timer, so a clean bill stands only once `--wait` is up. */
async function examineWhenLoaded(page: RemotePage): Promise<Examination> {
  for (;;) {
    const status = await page.waitForScene();
    const isLast = page.isLate;
    const examination = await examinePage(page, status);
    if (isLast || examination.report.fights.length > 0) return examination;
    console.error('No fight so far. Watching for more to be drawn, until --wait is up…');
    if (!(await page.waitForChange(status))) return examination;
  }
}

/** Shows the bar, and examines the page whenever that is asked for, until the window is closed. Returns the last report. */
async function followBar(
  page: RemotePage,
  publish: (examination: Examination) => DoctorReport,
  isOnce: boolean,
): Promise<DoctorReport | null> {
  let [report, message] = [null as DoctorReport | null, ''];
  console.error('Go to the place that flickers, and press Examine. Close the window to finish.');
  for (; !page.page.isClosed() && page.page.browser().connected; await sleep(BAR_POLL_MS)) {
    // The user may be logging in, so the page may come and go.
    const status = await page.status().catch(() => null);
    if (status?.isAsked) {
      try {
        report = publish(await examinePage(page, await page.waitForScene({ isAtOnce: true })));
        if (isOnce) break;
        message = `${verdictOf(report)} See the terminal.`;
      } catch (error) {
        console.error((message = (error as Error).message));
        await page.tell('resume').catch(() => {});
      }
    }
    await page.tell('showBar', message).then(
      () => (message = ''),
      () => {},
    );
  }
  return report;
}

export async function doctor(address: string, options: DoctorOptions): Promise<void> {
  const url = parsePageAddress(address);
  const [width, height] = parseSize(options.size);
  const wait = parseNumberIn('--wait', options.wait, 0, 3600, ' seconds');
  const maxShare = options.maxShare === undefined ? Infinity : parseShare('--max-share', options.maxShare);
  if (options.open && !hasScreen())
    throw new InputError('--open needs a screen, and neither DISPLAY nor WAYLAND_DISPLAY is set.');
  const out = new OutputFolder(options.out, ['report.json', 'index.html', ...PICTURES]);

  const report = await withBrowser(
    { ...options, window: options.open ? { width, height } : undefined },
    async (tab) => {
      const page = new RemotePage(tab, url, wait);
      function publish({ report, files }: Examination): DoctorReport {
        for (const [name, content] of files) out.write(name, content);
        out.write('report.json', `${JSON.stringify(report, null, 2)}\n`);
        out.write('index.html', doctorPage(report));
        out.publish();
        if (options.json) printJson(report);
        else console.log(`${doctorSummary(report)}\n\n${join(options.out, 'index.html')}`);
        return report;
      }
      if (!options.open) {
        await tab.setViewport({ width, height });
        tab.on('dialog', (dialog) => void dialog.dismiss().catch(() => {}));
        tab.on('popup', (popup) => void popup?.close().catch(() => {}));
      }
      console.error(`Opening ${page.address}…`);
      await page.open();
      return options.open
        ? followBar(page, publish, options.json === true)
        : publish(await examineWhenLoaded(page));
    },
  );

  if (!report) throw new Error('The window was closed before the page was examined.');
  const { share } = report;
  if (share > maxShare)
    throw new Error(
      `${formatShare(share)} of the pixels fight, which is more than --max-share ${options.maxShare}.`,
    );
}
