export interface Step {
  readonly title: string;
  readonly text: string;
  readonly tryThis: string;
  readonly formula?: string;
  /** Whether to chart the depth step of the strategies on screen. */
  readonly hasChart?: boolean;
  readonly hasCode?: boolean;
  /** Whether it offers the switch for coplanar faces. */
  readonly hasSwitch?: boolean;
}

/** In the order of LESSON_LINKS. tests/browser/lesson.test.js checks each claim against the pixels. */
export const STEPS: readonly Step[] = [
  {
    title: 'The fight',
    text: 'The brown that crawls over the sea is the sea bed. It lies kilometres under the water, yet the depth buffer gives both the same number, so rounding decides which one you see.',
    tryThis: 'Drag the sea towards the eye until the fight ends. Then click the brown in the picture.',
  },
  {
    title: 'Why: depth is 1/z',
    text: 'The hardware stores one over the distance, so half its numbers are spent within 20 cm of the lens. The colours show the gap between one number and the next: ten times as far away, it is a hundred times as wide.',
    formula: 'step ≈ z² / (near × 2²⁴)',
    hasChart: true,
    tryThis:
      'Drag the wall away, and the pane after it: the same gap soon fights. Then click the ground, near and far, to see the real ticks.',
  },
  {
    title: 'Push the near plane out',
    text: 'The step shrinks as near grows, so everybody tries this first. In 16 bits this street fights while near is 2 cm, and is calm at 12 m. But nothing closer than near is drawn, and the street is sliced open.',
    hasChart: true,
    tryThis:
      'Drag near to a place that ends the fight and spares the tower. A street has one; a street and a planet have none.',
  },
  {
    title: 'Let near follow altitude',
    text: 'Globe viewers move near out as you climb; here it is a quarter of your height. That suits bare ground. Beside a tower, the walls pop out of sight as you rise and come back as you sink.',
    formula: 'near = height / 4',
    tryThis: 'Drag the eye up and down. Then fly towards a tower: you will never reach its wall.',
  },
  {
    title: 'Reversed float',
    text: 'Floats are densest near zero, so put the far plane at 0 and near at 1. Their crowding then cancels that of 1/z, and the step is a ten-millionth of the distance everywhere. Near stays at 10 cm, and it costs next to nothing.',
    formula: 'depth = near / z',
    hasChart: true,
    tryThis: 'Drag the divider across the coast, and click the sea to count the ticks on each side.',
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
    tryThis: 'Drag the vertices until the floor is whole. Only short triangles in front of the eye are safe.',
  },
  {
    title: 'The fragment cure, and its cost',
    text: 'On the right the logarithm is taken at every pixel, and nothing pops. But depth is now unknown until the shader has run, so the GPU cannot skip hidden pixels. Where surfaces pile up, a frame can take several times as long.',
    formula: 'gl_FragDepth = log(z / near) / log(far / near)',
    tryThis: 'Drag the first layer to the back. Then press C, and run the Early-Z sweep on your own GPU.',
  },
  {
    title: 'From 205 km',
    text: 'Four decks stand 2 cm, 10 cm, 50 cm and 2 m above red plinths. A 24-bit logarithm steps by 27 cm here, so under fragment-log the two lowest fight. Reversed float steps by under 2 cm, so only the lowest deck still flickers.',
    hasChart: true,
    tryThis: 'Click the yellow deck, and zoom the ruler out until a tick of the logarithm shows.',
  },
  {
    title: 'From 100,000 km',
    text: 'Out here the distance itself is only good to 8 m in a float, whatever the buffer, and reversed float fails too. Fitted takes the large part off in float64 and measures depth from the subject. The solar wing 1 m from the lens is still there.',
    hasChart: true,
    tryThis: 'Choose any other strategy in place of reversed-float. None of them holds.',
  },
  {
    title: 'Take it home',
    text: 'Reversed float suits most scenes. Choose fitted for fine detail at a great distance, and fragment-log where there is no float buffer.',
    hasCode: true,
    tryThis: 'Choose a strategy, and copy its code.',
  },
  {
    title: 'Still flickering?',
    text: 'These finishes lie in the very planes of their slabs. No tick can fall between two surfaces with no gap, so even fitted leaves it to rounding. The cure is a rule: of faces in one plane the later shows, and lines show on their faces.',
    formula: "depth.coplanar = 'last'",
    hasSwitch: true,
    tryThis:
      'Choose other strategies, and drag the planes: nothing parts the two. Then let the later face win.',
  },
];
