import { floatSpacing, storageOf } from '../../../library/tools.js';
import { formatDistance } from '../../../common/units.js';
import { AUTO_NEAR_SHARE } from '../../state/state.js';
import { distanceToDecks, modelOf, startOf, stepAtDecks } from './facts.js';
import { lighthouseFrom } from '../../camera/lighthouse.js';
import { CLOSEST_NEAR } from '../../state/lessonMotions.js';
import { EQUATOR_RADIUS } from '../../world/ellipsoid.js';

export interface LessonStep {
  readonly title: string;
  readonly text: string;
  readonly tryThis: string;
  readonly formula?: string;
  /** Whether to chart the depth step of the strategies on screen. */
  readonly hasChart?: boolean;
  readonly hasCode?: boolean;
  /** Whether it ends with the cures of all three causes. */
  readonly hasSummary?: boolean;
  /** What its Try needs besides the picture and the diagram: the strategies' buttons, the switch for coplanar faces, or the lab. */
  readonly needs?: readonly ('strategies' | 'switch' | 'lab')[];
}

const bitsIn = (step: number) => modelOf(step).storage.bits;
const raised = (power: number) => [...String(power)].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]).join('');

/**
 * In the order of LESSON_LINKS. No figure is typed in: each comes from the step's own link and the precision model.
 * tests/app/slow/lesson.test.js checks the claims against the pixels, the pixel's card and the HUD.
 */
export const STEPS: readonly LessonStep[] = [
  {
    title: 'The fight',
    text: 'The brown that crawls over the sea is the sea bed. It lies kilometres under the water, yet the depth buffer gives both the same number, so rounding decides which one you see.',
    tryThis: 'Drag the “sea” tab towards the eye until the fight ends. Then click the brown in the picture.',
  },
  {
    title: 'Why: depth is 1/z',
    text: `The hardware stores one over the distance, so half its numbers are spent within ${formatDistance(modelOf(2).decode(0.5))} of the lens. The colours show the step from one number to the next, which grows with the square of the distance.`,
    formula: `step ≈ z² / (near × 2${raised(bitsIn(2))})`,
    hasChart: true,
    tryThis:
      'Drag “wall” away, and “pane” after it: the same gap soon fights. Then click the ground, near and far.',
  },
  {
    title: 'Push the near plane out',
    text: `The step shrinks as near grows, so everybody tries this first. In ${bitsIn(3)} bits the shore and the hills fight while near is ${formatDistance(CLOSEST_NEAR)}, and calm down as it moves out. But nothing closer than near is drawn: past ${formatDistance(Math.floor(lighthouseFrom(startOf(3).camera).near))} the lighthouse is sliced open, and then it is gone.`,
    hasChart: true,
    tryThis:
      'Drag “near” to a place that ends the fight and spares the lighthouse. A whole planet leaves no such place.',
  },
  {
    title: 'Let near follow altitude',
    text: `Globe viewers move near out as you climb. That suits bare ground. But beside a lighthouse, near reaches the wall as you rise: it splits, pops out of sight, and comes back as you sink. With near fixed at ${formatDistance(modelOf(4, 1).curve.near)}, in the second pane, it stays whole.`,
    formula: `near = height / ${1 / AUTO_NEAR_SHARE}`,
    tryThis: 'Drag “eye” up until the lighthouse is gone, and down until it is whole.',
  },
  {
    title: 'Reversed float',
    text: `Floats are densest near zero, so put the far plane at 0 and near at 1. Their crowding then cancels that of 1/z, and the step is everywhere under one part in ${Math.floor(1e-6 / modelOf(5, 1).worstRelativeStep())} million of the distance. Near stays at ${formatDistance(modelOf(5, 1).curve.near)}, and it costs next to nothing.`,
    formula: 'depth ≈ near / z',
    hasChart: true,
    tryThis: 'Drag the divider across the coast, and click the sea to count the ticks on each side.',
  },
  {
    title: `A planet in ${bitsIn(6)} bits`,
    text: `Without a float buffer, store the logarithm of the distance. Every doubling then gets as many numbers as the last. Both sides have only ${(2 ** bitsIn(6)).toLocaleString('en-US')} of them, and on the right that is enough for cloud, land and sea.`,
    formula: 'depth = log(z / near) / log(far / near)',
    hasChart: true,
    tryThis:
      'Pinch or wheel out to deep space. The right side holds until its step passes the depth of the sea.',
  },
  {
    title: 'But its triangles pop',
    text: 'That logarithm was taken at the vertices, and the rasteriser joins them with straight lines. On these long triangles the line is far from the curve, so wall and floor vanish and return as you walk and turn.',
    tryThis: 'Drag A, B and C until the floor is whole. Only short triangles in front of the eye are safe.',
  },
  {
    title: 'The fragment cure, and its cost',
    text: 'On the right the logarithm is taken at every pixel, and nothing pops. But depth is now unknown until the shader has run, so the GPU cannot skip hidden pixels. Where surfaces pile up, a frame can take several times as long.',
    formula: 'gl_FragDepth = log(z / near) / log(far / near)',
    tryThis: 'Drag “1st” to the back. Then open the lab, and run the sweep on your own GPU.',
    needs: ['lab'],
  },
  {
    title: `From ${formatDistance(distanceToDecks(9))}`,
    text: `Each deck stands above a red plinth, by the height written in front of it. A ${bitsIn(9)}-bit logarithm steps by ${formatDistance(stepAtDecks(9, 0))} here, so under fragment-log the decks lower than that fight. Reversed float steps by ${formatDistance(stepAtDecks(9, 1))}, about the lowest deck’s gap, so only that one flickers.`,
    hasChart: true,
    tryThis: 'Click the yellow deck, and zoom the ruler out until two ticks of the logarithm show.',
  },
  {
    title: `From ${formatDistance(startOf(10).camera.altitude)} up`,
    text: `Out here the distance itself is only good to ${formatDistance(storageOf('d32f').spacing(distanceToDecks(10), 1))} in a float, whatever the buffer. Reversed float steps by ${formatDistance(stepAtDecks(10, 0))}, and fails too. Fitted takes the large part off in float64 and measures depth from the subject. The solar wing just before the lens is still there.`,
    hasChart: true,
    tryThis: 'Choose other strategies in place of reversed-float. Only fitted holds.',
    needs: ['strategies'],
  },
  {
    title: 'Choose a strategy',
    text: 'Reversed float suits most scenes. Choose fitted for fine detail at a great distance, and fragment-log where there is no float buffer.',
    hasCode: true,
    tryThis: 'Choose a strategy, and copy its code.',
    needs: ['strategies'],
  },
  {
    title: 'Still flickering?',
    text: 'These finishes lie in the very planes of their slabs. No tick can fall between two surfaces with no gap, so even fitted leaves it to rounding. The cure is a rule: of faces in one plane the later shows, and lines show on their faces.',
    formula: "depth.coplanar = 'last'",
    needs: ['strategies', 'switch'],
    tryThis: 'Choose other strategies, and drag “near”: nothing parts the two. Then:',
  },
  {
    title: 'Shaking, not fighting',
    text: `The first pane measures from the Earth’s centre, where float32 steps by ${formatDistance(floatSpacing(EQUATOR_RADIUS))}. Corners jump on that grid as the camera turns: that is jitter. The second measures from the camera.`,
    hasSummary: true,
    needs: ['strategies'],
    tryThis: 'Drag “car” towards the origin until it is whole. Then choose other strategies: all shake.',
  },
];
