/**
 * The camera of the 3D views. It orbits a point or the globe, or walks, and never goes below the
 * surface.
 */
import { clamp } from '../model/numbers.ts'
import type { Landscape } from './landscape.ts'
import type { Eye } from './quadtree.ts'
import { length, plus, scaled } from './vectors.ts'

const EYE_HEIGHT = 0.006
const WALKING_SPEED = 0.06
const ORBIT_PITCH = 0.42
/**
 * A clipped world is shown whole, so the camera's distance is multiplied and its pitch raised by
 * these.
 */
const WHOLE = { distance: 1.75, pitch: 0.17 }

export class Camera {
  private readonly isGlobe: boolean
  private isWalking = false
  private x = 0
  private z = 0
  private yaw = 0.5
  private pitch = ORBIT_PITCH
  /** The distance from the point that it orbits, or from the globe's surface. */
  private distance: number

  constructor(isGlobe: boolean) {
    this.isGlobe = isGlobe
    this.distance = isGlobe ? 1.9 : 0.7
  }

  walk(isWalking: boolean): void {
    if (isWalking !== this.isWalking) this.pitch = isWalking ? 0.05 : ORBIT_PITCH
    this.isWalking = isWalking
  }

  drag(dx: number, dy: number, isShifted: boolean): void {
    if (isShifted && !this.isGlobe) {
      this.step(-dx * this.distance, dy * this.distance)
      return
    }
    const rate = this.isGlobe ? Math.min(this.distance, 2.2) : this.isWalking ? -1.2 : 2.5
    this.yaw += dx * rate
    this.pitch = clamp(this.pitch + dy * rate, this.isGlobe || this.isWalking ? -1.5 : 0.05, 1.5)
  }

  zoom(factor: number): void {
    this.distance = clamp(
      this.distance * factor,
      this.isGlobe ? 0.09 : 0.02,
      this.isGlobe ? 6 : 1.6,
    )
  }

  steer(right: number, ahead: number): void {
    if (this.isWalking) this.step(right * WALKING_SPEED, ahead * WALKING_SPEED)
    else this.drag(-right / 2, ahead / 2, false)
  }

  eyeOver(landscape: Landscape): Eye {
    const isWhole = landscape.isClipped && !this.isWalking
    const pitch = Math.min(this.pitch + (isWhole ? WHOLE.pitch : 0), 1.5)
    const distance = this.distance * ((isWhole ? WHOLE.distance : 1) + landscape.top)
    const sinYaw = Math.sin(this.yaw)
    const cosYaw = Math.cos(this.yaw)
    const sinPitch = Math.sin(pitch)
    const cosPitch = Math.cos(pitch)
    const axes = {
      forward: [sinYaw * cosPitch, -sinPitch, -cosYaw * cosPitch],
      right: [cosYaw, 0, sinYaw],
      up: [sinYaw * sinPitch, cosPitch, -cosYaw * sinPitch],
    }
    if (this.isGlobe) {
      const position = scaled(axes.forward, -1 - this.distance)
      return { ...axes, position, clearance: length(position) - 1 }
    }
    const [x, wanted, z] = this.isWalking
      ? [this.x, -Infinity, this.z]
      : plus(
          [
            this.x,
            landscape.heightAt(this.x, this.z) * 0.6 - (isWhole ? 0.11 * distance : 0),
            this.z,
          ],
          axes.forward,
          -distance,
        )
    const floor = landscape.heightAt(x, z)
    const y = Math.max(wanted, floor + EYE_HEIGHT)
    return { ...axes, position: [x, y, z], clearance: y - floor }
  }

  private step(right: number, ahead: number): void {
    this.x += right * Math.cos(this.yaw) + ahead * Math.sin(this.yaw)
    this.z += right * Math.sin(this.yaw) - ahead * Math.cos(this.yaw)
  }
}
