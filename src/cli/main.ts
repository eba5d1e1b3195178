#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { VIEW_NAMES } from '../app/camera/views.js';
import { DEFAULT_FPS } from '../app/clip/Clip.js';
import { STRATEGY_NAMES } from '../library/lean.js';
import { InputError } from '../common/InputError.js';
import { capture } from './capture.js';
import { DEFAULT_SIZE } from './capturePlan.js';
import { doctor } from './doctor.js';
import { precision } from './precision.js';
import { advise, probe } from './probe.js';
import { record } from './record.js';
import { DEFAULT_PORT, serve } from './serve.js';
import { sweep, SWEEP_SIZE } from './sweep.js';

const program = new Command('planet-depth')
  .description('See, measure and cure z-fighting, from a street to 100,000 km.')
  .version(version)
  .exitOverride()
  .addHelpText('after', `\nStrategies: ${STRATEGY_NAMES.join(', ')}\nViews: ${VIEW_NAMES.join(', ')}`);

const TILES = 'a 3D Tiles tileset to show and judge: its folder, zip, tileset.json or address';

const QUALITY = 'auto, low or high; auto is low on a software rasteriser';

const FAR = 'far plane, such as 2e8 or 100000km';

const withRange = (command: Command) =>
  command
    .option('--near <distance>', 'near plane, such as 0.1 or 1in; auto follows the height')
    .option('--far <distance>', FAR);

const withBrowser = (command: Command) =>
  command
    .option('--browser <which>', 'chromium, firefox, or the path of either')
    .option('--gl <driver>', 'auto, gpu, swiftshader or llvmpipe', 'auto');

const withScene = (command: Command) =>
  command
    .option('--camera <pose>', 'lat,lon,altitude,heading,pitch')
    .option('--fov <degrees>', 'vertical field of view')
    .option('--sun <hour>', 'solar time in the city')
    .option('--overlay <name>', 'none, depth, precision or errors')
    .option('--hide <layers>', 'leave out any of clouds,sea,atmosphere,city')
    .option('--shadow <spec>', 'the strategy of the floodlight’s shadow map (default: each picture’s own)')
    .option('--coplanar <mode>', 'off, or last: of faces in one plane the later shows')
    .option('--origin <name...>', 'camera, or earth to show jitter: once, or once for each pane')
    .option('--model <path>', 'a .glb or .gltf, or a folder with one, to show and judge on its own')
    .option('--in-place', 'show an Earth-centred model where it stands on the globe')
    .option('--up <axis>', 'y or z: the axis of that model that points north (default: a guess)')
    .option('--tiles <where>', TILES)
    .option('--unit <unit>', 'the model’s unit of length, such as mm or ft (default: m)')
    .option('--turn <degrees>', 'around,above: the side and height from which the model is seen')
    .option('--distance <distance>', 'how far from the model or tileset to stand, 1 m to 100000km');

program
  .command('serve', { isDefault: true })
  .description('serve the app on this machine')
  .option('--port <number>', `the port (default: ${DEFAULT_PORT}, or the next that is free)`)
  .option('--open', 'open it in the default browser')
  .allowExcessArguments()
  .action((options, { args: [stray] }: Command) => {
    const names = program.commands.map((command) => command.name()).join(', ');
    if (stray !== undefined) throw new InputError(`Unknown command "${stray}". Choose from: ${names}.`);
    return serve(options);
  });

withScene(withBrowser(program.command('capture')))
  .description('write images, sheets, error figures and a report')
  .option('--near <distance...>', 'near plane, such as 0.1 or auto: once, or once for each strategy')
  .option('--far <distance>', FAR)
  .option('--view <name...>', 'views to capture (default: the first eight)')
  .option('--strategy <spec...>', 'name[:format][:key=value]... (default: the first four)')
  .option('--size <pixels>', 'width x height', DEFAULT_SIZE)
  .option('--out <folder>', 'where to write', 'captures')
  .option('--quality <level>', QUALITY, 'high')
  .option('--msaa', 'antialias the pictures with 4 samples')
  .option('--truth', 'add a pane of what a perfect depth buffer shows')
  .option('--animate', 'also write each view’s drift as a looping GIF')
  .option('--max-wrong <share>', 'exit 1 if more than this share of pixels is wrong, such as 0.001 or 0.1%')
  .action(capture);

withScene(withBrowser(program.command('record')))
  .description('write a clip of the tour, a step of the lesson or a view')
  .option('--tour', 'the climb from the street to 100,000 km (the default)')
  .option('--lesson <step>', 'a step of the lesson, with its motion')
  .option('--view <name>', 'a view, as it drifts')
  .option('--strategy <spec...>', 'one for each pane (default: one that fails, and its cure)')
  .option('--layout <name>', 'single, wipe or grid')
  .option('--near <distance...>', 'near plane, such as 0.1 or auto: once, or once for each pane')
  .option('--far <distance>', FAR)
  .option('--quality <level>', QUALITY, 'auto')
  .option('--msaa', 'antialias the frames with 4 samples')
  .option('--seconds <length>', 'the motion is fitted to this (default: 20 for the tour, else one loop)')
  .option('--fps <rate>', 'frames a second', String(DEFAULT_FPS))
  .option('--size <pixels>', 'width x height', DEFAULT_SIZE)
  .option('--out <file>', 'NAME.mp4, .webm or .gif, or a folder for PNGs (default: an MP4 in captures)')
  .action(record);

withBrowser(program.command('doctor'))
  .description('find out why a running three.js page flickers, and prove a cure on it')
  .argument('<url>', 'the address of the page, such as http://localhost:5173')
  .option('--size <pixels>', 'width x height of the window', DEFAULT_SIZE)
  .option('--wait <seconds>', 'how long the page may take to load, and is watched', '15')
  .option(
    '--click <selector>',
    'click this element first; may be repeated',
    (selector, earlier: string[] = []) => [...earlier, selector],
  )
  .option(
    '--camera <x,y,z,tx,ty,tz>',
    'also look from this position at this target; may be repeated',
    (pose, earlier: string[] = []) => [...earlier, pose],
  )
  .option(
    '--explore',
    'also look from further back, from all round, from above, and at surfaces that lie close',
  )
  .option('--open', 'show the page, with a bar to switch strategies and to examine it')
  .option('--out <folder>', 'where to write', 'diagnosis')
  .option('--json', 'print JSON')
  .option(
    '--max-share <share>',
    'exit 1 if more than this share of pixels fights, such as 0.1%, or if part is not examined',
  )
  .action(doctor);

withBrowser(withRange(program.command('sweep')))
  .description('chart wrong pixels against altitude, from 1 m to 100,000 km')
  .option('--strategy <spec...>', 'strategies to count (default: all)')
  .option('--tiles <where>', TILES)
  .option('--fov <degrees>', 'the lens (default: 55, or as long as keeps a tileset filling the frame)')
  .option('--quality <level>', QUALITY, 'auto')
  .option('--size <pixels>', 'width x height', SWEEP_SIZE)
  .option('--out <folder>', 'where to write', 'captures')
  .option('--json', 'print JSON')
  .action(sweep);

withRange(program.command('precision'))
  .description('print the predicted depth step at some distances, or chart it')
  .option('--strategy <spec...>', 'name[:format][:key=value]... (default for a chart: all)')
  .option('--chart <file>', 'write the chart as SVG')
  .option('--theme <name>', 'the chart’s ground: light or dark')
  .option('--at <distance...>', 'distances, such as 205km (default: every factor of ten)')
  .option('--bits <count>', 'model an integer buffer of 8 to 32 bits')
  .option('--json', 'print JSON')
  .action(precision);

withBrowser(withRange(program.command('probe')))
  .description('measure the smallest gap that this device sorts correctly')
  .option('--strategy <spec...>', 'strategies to measure (default: all)')
  .option('--at <distance...>', 'distances (default: across the range)')
  .option('--json', 'print JSON')
  .action(probe);

withBrowser(withRange(program.command('advise')))
  .description('list the strategies that separate a gap at a distance on this device')
  .requiredOption('--gap <distance>', 'the gap to separate, such as 2cm')
  .requiredOption('--at <distance>', 'how far away it is')
  .option('--json', 'print JSON')
  .action(advise);

try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed its own errors already.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    console.error(`planet-depth: ${(error as Error).message}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
