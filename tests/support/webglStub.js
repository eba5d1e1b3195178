/*
 * A WebGL2 context that draws nothing, on which three.js and the library run unchanged in Node. It keeps the
 * state that it is given, and lists each draw with the state at that moment.
 */

/** Those whose values our code or three.js's relies on. Any other constant gets a number of its own. */
const CONSTANTS = {
  NO_ERROR: 0,
  NONE: 0,
  LESS: 0x201,
  EQUAL: 0x202,
  LEQUAL: 0x203,
  GREATER: 0x204,
  GEQUAL: 0x206,
  DEPTH_BUFFER_BIT: 0x100,
  STENCIL_BUFFER_BIT: 0x400,
  COLOR_BUFFER_BIT: 0x4000,
  TEXTURE0: 0x84c0,
  COLOR_ATTACHMENT0: 0x8ce0,
};
const FIRST_OTHER_CONSTANT = 0x10000;
const SIDE = 64;
/** For every MAX_ parameter. */
const LIMIT = 16;

export function createStubContext({ clipControl = true, ...attributes } = {}) {
  const numbers = new Map(Object.entries(CONSTANTS));
  const numberOf = (name) => {
    if (!numbers.has(name)) numbers.set(name, FIRST_OTHER_CONSTANT + numbers.size);
    return numbers.get(name);
  };
  const nameOf = (number) => [...numbers].find(([, each]) => each === number)?.[0];

  const state = {
    COLOR_WRITEMASK: [true, true, true, true],
    DEPTH_WRITEMASK: true,
    DEPTH_FUNC: CONSTANTS.LESS,
    DEPTH_RANGE: new Float64Array([0, 1]),
    DEPTH_CLEAR_VALUE: 1,
    POLYGON_OFFSET_FACTOR: 0,
    POLYGON_OFFSET_UNITS: 0,
    ACTIVE_TEXTURE: CONSTANTS.TEXTURE0,
    VIEWPORT: new Int32Array([0, 0, SIDE, SIDE]),
    SCISSOR_BOX: new Int32Array([0, 0, SIDE, SIDE]),
    VERSION: 'WebGL 2.0',
  };
  const enabled = new Set();
  const draws = [];
  const onDraw = (count) =>
    draws.push({
      count,
      writesColour: state.COLOR_WRITEMASK[0],
      writesDepth: state.DEPTH_WRITEMASK,
      depthFunc: nameOf(state.DEPTH_FUNC),
      depthRange: [...state.DEPTH_RANGE],
      offset: enabled.has('POLYGON_OFFSET_FILL')
        ? [state.POLYGON_OFFSET_FACTOR, state.POLYGON_OFFSET_UNITS]
        : null,
      isPerPixel: state.CURRENT_PROGRAM.source.includes('#define PD_PER_PIXEL'),
    });
  const clip = { ZERO_TO_ONE_EXT: 1, NEGATIVE_ONE_TO_ONE_EXT: -1, clipControlEXT() {} };

  const known = {
    draws,
    isLost: false,
    drawingBufferWidth: SIDE,
    drawingBufferHeight: SIDE,
    isContextLost: () => known.isLost,
    getContextAttributes: () => ({ alpha: true, depth: true, ...attributes }),
    getExtension: (name) => (name === 'EXT_clip_control' && clipControl && !known.isLost ? clip : null),
    getParameter: (number) => state[nameOf(number)] ?? (nameOf(number)?.startsWith('MAX_') ? LIMIT : null),
    getShaderPrecisionFormat: () => ({ precision: 23 }),
    getProgramParameter: (_, number) => (nameOf(number) === 'LINK_STATUS' ? true : 0),
    getProgramInfoLog: () => '',
    getShaderInfoLog: () => '',
    getUniformLocation: () => null,
    getError: () => 0,
    shaderSource: (shader, source) => (shader.source = source),
    attachShader: (program, shader) => (program.source = (program.source ?? '') + shader.source),
    useProgram: (program) => (state.CURRENT_PROGRAM = program),
    enable: (number) => enabled.add(nameOf(number)),
    disable: (number) => enabled.delete(nameOf(number)),
    isEnabled: (number) => enabled.has(nameOf(number)),
    colorMask: (r, g, b, a) => (state.COLOR_WRITEMASK = [r, g, b, a]),
    depthMask: (mask) => (state.DEPTH_WRITEMASK = mask),
    depthFunc: (func) => (state.DEPTH_FUNC = func),
    depthRange: (start, end) => state.DEPTH_RANGE.set([start, end]),
    polygonOffset: (factor, units) =>
      Object.assign(state, { POLYGON_OFFSET_FACTOR: factor, POLYGON_OFFSET_UNITS: units }),
    drawArrays: (_mode, _first, count) => onDraw(count),
    drawElements: (_mode, count) => onDraw(count),
  };
  return new Proxy(known, {
    get(_, name) {
      if (name in known || typeof name !== 'string') return known[name];
      if (/^[A-Z]/.test(name)) return numberOf(name);
      if (name === 'drawingBufferFormat') return undefined;
      return (known[name] = name.startsWith('create') ? () => ({}) : () => null);
    },
  });
}

/** A WebGLRenderer of some copy of three.js, on a stub context. `lose` and `restore` do to it what a browser would. */
export function createStubRenderer({ WebGLRenderer }, options = {}) {
  const gl = createStubContext(options);
  const attributes = new Map();
  const canvas = Object.assign(new EventTarget(), {
    width: SIDE,
    height: SIDE,
    style: {},
    setAttribute: (name, value) => attributes.set(name, value),
    getAttribute: (name) => attributes.get(name),
  });
  const renderer = new WebGLRenderer({ canvas, context: gl, ...options });
  const announce = (isLost, name) => {
    gl.isLost = isLost;
    canvas.dispatchEvent(new Event(name));
  };
  return {
    renderer,
    gl,
    lose: () => announce(true, 'webglcontextlost'),
    restore: () => announce(false, 'webglcontextrestored'),
  };
}
