/** Numbers and times the frames of an animation. */
import { checkNumber } from '../../base/checks.ts'

export interface NumberedFrame {
  /** The frame's number, as its file's name has it. */
  readonly number: string
  readonly time: number
}

export interface AnimationOptions {
  /** Bakes so many numbered files, `1 / fps` seconds apart. */
  readonly frames?: number
  /** Frames per second. Default 30. */
  readonly fps?: number
}

/** Returns undefined for a still. */
export function framesFrom(
  { frames, fps }: AnimationOptions,
  time = 0,
): NumberedFrame[] | undefined {
  const count = checkNumber('frames', frames ?? 1, { min: 1, max: 1e5, whole: true })
  const rate = checkNumber('fps', fps ?? 30, { min: 1e-6 })
  if (!frames) return undefined
  const digits = Math.max(4, `${count - 1}`.length)
  return Array.from({ length: count }, (_, frame) => ({
    number: `${frame}`.padStart(digits, '0'),
    time: time + frame / rate,
  }))
}
