/** The kinds of driver. */

export const DRIVERS = ['hardware', 'mesa', 'swiftshader'] as const
export type Driver = (typeof DRIVERS)[number]

/** Browsers fall back to software without a word, so go by the renderer's name, not by the flags. */
export function driverOf(renderer: string): Driver | 'software' {
  if (/swiftshader/i.test(renderer)) return 'swiftshader'
  if (/llvmpipe/i.test(renderer)) return 'mesa'
  return /softpipe|software|basic.render/i.test(renderer) ? 'software' : 'hardware'
}
