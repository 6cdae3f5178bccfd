/** The kinds of GPU driver that a user can ask for, and how to recognise them. */

export const DRIVERS = ['hardware', 'mesa', 'swiftshader'] as const
export type Driver = (typeof DRIVERS)[number]

/**
 * Classifies a driver by its renderer's name. Launch flags prove nothing, since browsers fall back to
 * software silently.
 */
export function driverOf(renderer: string): Driver | 'software' {
  if (/swiftshader/i.test(renderer)) return 'swiftshader'
  if (/llvmpipe/i.test(renderer)) return 'mesa'
  return /softpipe|software|basic.render/i.test(renderer) ? 'software' : 'hardware'
}
