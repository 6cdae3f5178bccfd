/** Animated clouds, drawn live on a canvas. */
import { animate, colorRamp, fbm, simplex } from 'noiseloom'
import { createRenderer } from 'noiseloom/gl'

const vapour = animate(fbm(simplex(), { octaves: 7, frequency: 0.45, persistence: 0.55 }), {
  speed: 0.05,
  loop: 40,
})
const sky = colorRamp(vapour, {
  stops: [
    [-0.6, '#2a62b8'],
    [-0.05, '#5b9be0'],
    [0.3, '#ffffff'],
    [0.75, '#aab4c6'],
  ],
})

const canvas = document.querySelector('canvas') as HTMLCanvasElement
canvas.width = innerWidth
canvas.height = innerHeight
const renderer = createRenderer(canvas)

requestAnimationFrame(function frame(ms) {
  renderer.draw(sky, { time: ms / 1000, fade: true })
  requestAnimationFrame(frame)
})
