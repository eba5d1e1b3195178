export interface Step {
  readonly title: string;
  readonly text: string;
  readonly tryThis: string;
  readonly formula?: string;
  /** Whether to chart the depth step of the strategies on screen. */
  readonly hasChart?: boolean;
  readonly hasCode?: boolean;
}

/** In the order of LESSON_LINKS. tests/browser/lesson.test.js checks each claim against the pixels. */
export const STEPS: readonly Step[] = [
  {
    title: 'The fight',
    text: 'The brown that crawls over the sea is the sea bed. It lies kilometres under the water, yet the depth buffer gives both the same number, so rounding decides which one you see.',
    tryThis: 'Choose reversed-float, then standard again.',
  },
  {
    title: 'Why: depth is 1/z',
    text: 'The hardware stores one over the distance, so half its numbers are spent within 20 cm of the lens. The colours show the gap between one number and the next: ten times as far away, it is a hundred times as wide.',
    formula: 'step ≈ z² / (near × 2²⁴)',
    hasChart: true,
    tryThis: 'Click the ground, near and far, to read the step there.',
  },
  {
    title: 'Push the near plane out',
    text: 'The step shrinks as near grows, so everybody tries this first. In 16 bits this street fights while near is 2 cm, and is calm at 12 m. But nothing closer than near is drawn, and the street is sliced open.',
    hasChart: true,
    tryThis:
      'Type a Near under Controls that does neither. One exists for a street, but none for a street and a planet.',
  },
  {
    title: 'Let near follow altitude',
    text: 'Globe viewers move near out as you climb; here it is a quarter of your height. That suits bare ground. Beside a tower, the walls pop out of sight as you rise and come back as you sink.',
    formula: 'near = height / 4',
    tryThis: 'Drag or fly towards a tower. You will never reach its wall.',
  },
  {
    title: 'Reversed float',
    text: 'Floats are densest near zero, so put the far plane at 0 and near at 1. Their crowding then cancels that of 1/z, and the step is a ten-millionth of the distance everywhere. Near stays at 10 cm, and it costs next to nothing.',
    formula: 'depth = near / z',
    hasChart: true,
    tryThis: 'Drag the divider across the coast.',
  },
  {
    title: 'A planet in 16 bits',
    text: 'Without a float buffer, store the logarithm of the distance. Every doubling then gets as many numbers as the last. Both sides have only 65,536 of them, and on the right that is enough for cloud, land and sea.',
    formula: 'depth = log(z / near) / log(far / near)',
    hasChart: true,
    tryThis: 'Zoom out to deep space. The right side holds until its step passes the depth of the sea.',
  },
  {
    title: 'But its triangles pop',
    text: 'That logarithm was taken at the vertices, and the rasteriser joins them with straight lines. On these long triangles the line is far from the curve, so wall and floor vanish and return as you walk and turn.',
    tryThis: 'Drag to look around, and find an angle at which the wall is whole.',
  },
  {
    title: 'The fragment cure, and its cost',
    text: 'On the right the logarithm is taken at every pixel, and nothing pops. But depth is now unknown until the shader has run, so the GPU cannot skip hidden pixels. Where surfaces pile up, a frame can take several times as long.',
    formula: 'gl_FragDepth = log(z / near) / log(far / near)',
    tryThis: 'Press C and run the Early-Z sweep on your own GPU.',
  },
  {
    title: 'From 205 km',
    text: 'Four decks stand 2 cm, 10 cm, 50 cm and 2 m above red plinths. A 24-bit logarithm steps by 27 cm here, so on the left the two lowest fight. Reversed float steps by under 2 cm.',
    hasChart: true,
    tryThis: 'Drag the divider to the left, over the lowest decks.',
  },
  {
    title: 'From 100,000 km',
    text: 'Out here the distance itself is only good to 8 m in a float, whatever the buffer, and reversed float fails too. On the right, fitted takes the large part off in float64 and measures depth from the subject. The solar wing 1 m from the lens is still there.',
    hasChart: true,
    tryThis: 'Choose any other strategy for the left side. None of them holds.',
  },
  {
    title: 'Take it home',
    text: 'Reversed float suits most scenes. Choose fitted for fine detail at a great distance, and fragment-log where there is no float buffer.',
    hasCode: true,
    tryThis: 'Choose a strategy, and copy its code.',
  },
];
