import { join } from 'node:path';
import { FLICKER_PHASES } from '../app/camera/drift.js';
import { isContentView } from '../app/camera/views.js';
import { planCapture, type CaptureOptions, type CapturePlan } from './capturePlan.js';
import { addModel, addTiles, aimAtContent, checkTiles, tilesProgress } from './userContent.js';
import { OutputFolder } from './output/OutputFolder.js';
import { Progress } from './Progress.js';
import type { Report, Result } from './report.js';
import { reportPage } from './reportPage.js';
import { checkLimit, printSummary } from './summary.js';
import { withHeadlessApp, type Session } from './withHeadlessApp.js';

/** Rough shares of the time that each step takes. */
const WEIGHTS = { load: 3, measure: 1, take: 1, truth: 2, animate: 8 };

const imageOf = (view: string, file: string) => `${view}/${file}.png`;
const errorImageOf = (view: string, file: string) => `${view}/${file}.errors.png`;
const sheetOf = (view: string) => `${view}/sheet.png`;
const animationOf = (view: string) => `${view}/drift.gif`;

/** Opens the model or the tileset, and aims its own view. */
async function addContent(session: Session, plan: CapturePlan, report: Report): Promise<void> {
  const { model, tiles, distance, views, width, height } = plan;
  if (model)
    report.model = await addModel(
      session,
      model,
      views.map(({ link }) => link),
    );
  if (tiles) await addTiles(session, tiles);
  const link = views.find(({ name }) => isContentView(name))?.link;
  if (link) await aimAtContent(session, link, width / height, distance);
}

async function captureViews(
  session: Session,
  plan: CapturePlan,
  { animate = false, truth: showsTruth = false }: CaptureOptions,
  out: OutputFolder,
): Promise<Report> {
  const { headless, device } = session;
  const { views, strategies, width, height } = plan;
  const quality = await headless.qualityOf(String(views[0].link));
  const report: Report = { version: 1, device, quality, size: { width, height }, views: [], results: [] };
  await addContent(session, plan, report);
  // The truth is worked out again for each frame of an animation.
  const animationWeight = WEIGHTS.animate * (showsTruth ? 1 + WEIGHTS.truth : 1);
  const sheetWeight = showsTruth ? WEIGHTS.truth : 0;
  const perView =
    WEIGHTS.load +
    WEIGHTS.measure * FLICKER_PHASES.length +
    WEIGHTS.take * strategies.length +
    sheetWeight +
    (animate ? animationWeight : 0);
  const progress = new Progress(views.length * perView, () => tilesProgress(session));
  for (const { name: view, link } of views) {
    const specs = strategies.map(({ spec }) => spec);
    const opened = await progress.step(`${view}: loading`, WEIGHTS.load, () =>
      headless.open(String(link), specs, width, height),
    );
    for (const phase of FLICKER_PHASES.keys()) {
      await progress.step(
        `${view}: ground truth ${phase + 1} of ${FLICKER_PHASES.length}`,
        WEIGHTS.measure,
        () => opened.measure(phase),
      );
    }
    const files = new Map<string, Uint8Array>();
    const results: Result[] = [];
    for (const [index, { asked, file }] of strategies.entries()) {
      const take = await progress.step(`${view}: ${asked}`, WEIGHTS.take, () => opened.capture(index));
      const [image, errorImage] = [imageOf(view, file), errorImageOf(view, file)];
      files.set(image, take.image).set(errorImage, take.errorImage);
      results.push({ view, strategy: asked, ...take, image, errorImage });
    }
    report.tiles = await headless.tilesReport();
    const subject = isContentView(view) ? ((report.model ?? report.tiles)?.name ?? view) : view;
    const title = report.tiles?.faults.length ? `${subject} (incomplete)` : subject;
    files.set(
      sheetOf(view),
      await progress.step(`${view}: sheet`, sheetWeight, () => opened.sheet(title, { showsTruth })),
    );
    if (animate)
      files.set(
        animationOf(view),
        await progress.step(`${view}: animation`, animationWeight, () =>
          opened.animation(title, { showsTruth }),
        ),
      );
    await opened.close();

    // A view is written in one go, with the report, so whatever is on disk is always a whole capture.
    report.views.push({ view, sheet: sheetOf(view), ...(animate && { animation: animationOf(view) }) });
    report.results.push(...results);
    for (const [path, content] of files) out.write(path, content);
    out.write('report.json', `${JSON.stringify(report, null, 2)}\n`);
    out.write('index.html', reportPage(report));
  }
  return report;
}

export async function capture(options: CaptureOptions): Promise<void> {
  const plan = await planCapture(options);
  const paths = plan.views.flatMap(({ name }) => [
    sheetOf(name),
    ...(options.animate ? [animationOf(name)] : []),
    ...plan.strategies.flatMap(({ file }) => [imageOf(name, file), errorImageOf(name, file)]),
  ]);
  const out = new OutputFolder(options.out, ['report.json', 'index.html', ...paths]);
  const keepFinishedViews = () => {
    if (!out.hasNewFiles) return;
    out.publish();
    console.error(`The views that were finished are in ${options.out}.`);
  };
  let report: Report;
  try {
    report = await withHeadlessApp(
      options,
      (session) => captureViews(session, plan, options, out),
      keepFinishedViews,
    );
    printSummary(report);
    out.publish();
  } catch (error) {
    keepFinishedViews();
    throw error;
  }

  console.log(`\n${join(options.out, 'index.html')}`);
  checkTiles(report.tiles);
  checkLimit(report, plan.maxWrong, options.maxWrong);
}
