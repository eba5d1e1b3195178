/** The three buffers of a framebuffer, as the bits that gl.clear and gl.blitFramebuffer take. */
export const BUFFER = { colour: 0x4000, depth: 0x100, stencil: 0x400 } as const;
