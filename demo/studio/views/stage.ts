/**
 * What the views share: the mouse and the keys, and a loop that draws only when asked. On a
 * software driver, it draws at a lower resolution while things move.
 */
import type { Bounds } from 'noiseloom'
import type { Survey } from '../model/survey.ts'
import type { ViewContent } from '../model/view-content.ts'
import { isTyping } from '../panels/keys.ts'

export interface ViewOptions {
  readonly shading: 'grey' | 'tinted' | 'shaded'
  readonly isTiled: boolean
  readonly isPlaying: boolean
  readonly isNight: boolean
  readonly isWalking: boolean
}

/** What a view reports for the page to show around its canvas. */
export interface Readout {
  readonly text?: string
  readonly survey?: Survey
  /** The part of the plane that the map shows. */
  readonly window?: Bounds
}

export interface Frame {
  readonly content: ViewContent
  readonly viewOptions: ViewOptions
  readonly time: number
  /** Seconds since the frame before. */
  readonly elapsed: number
  readonly keys: ReadonlySet<string>
  readonly isMoving: boolean
}

export interface View {
  readonly renderer: string
  /** Draws a frame. Returns true if it needs another. */
  draw(frame: Frame): boolean
  /**
   * Here and below, the unit is the canvas's height, and positions are measured from its middle.
   */
  drag(dx: number, dy: number, isShifted: boolean): void
  zoom(factor: number, x: number, y: number): void
  hover?(x: number, y: number): void
  reset(): void
  dispose(): void
}

export type OpenView = (
  canvas: HTMLCanvasElement,
  report: (readout: Readout) => void,
  wake: () => void,
) => View

export const NO_WEBGL =
  'This view needs WebGL, which this browser does not give. Switch on hardware acceleration, or try another. The editor, export and baking still work.'

/** How long after the last input the view still counts as moving. */
const REST_MS = 200
const SOFTWARE_SCALE = 0.4
const STEERING = /^(arrow.*|[wasd+=-])$/

export class Stage {
  private readonly canvas: HTMLCanvasElement
  private readonly view: View
  private readonly onError: (error: Error) => void
  private readonly listening = new AbortController()
  private readonly sizes = new ResizeObserver(() => this.wake())
  private readonly keys = new Set<string>()
  private shown?: Pick<Frame, 'content' | 'viewOptions'>
  private request = 0
  private time = 0
  private lastFrame = 0
  private movedAt = -Infinity

  constructor(
    canvas: HTMLCanvasElement,
    open: OpenView,
    report: (readout: Readout) => void,
    onError: (error: Error) => void,
  ) {
    this.canvas = canvas
    this.onError = onError
    this.view = open(canvas, report, () => this.wake())
    this.sizes.observe(canvas)
    this.listen()
  }

  show(content: ViewContent | undefined, viewOptions: ViewOptions): void {
    this.shown = content && { content, viewOptions }
    this.move()
  }

  reset(): void {
    this.view.reset()
    this.wake()
  }

  dispose(): void {
    this.shown = undefined
    this.listening.abort()
    this.sizes.disconnect()
    this.view.dispose()
  }

  private listen(): void {
    const { canvas, view, keys } = this
    const on = <Name extends keyof HTMLElementEventMap>(
      name: Name,
      listener: (event: HTMLElementEventMap[Name]) => unknown,
    ): void =>
      canvas.addEventListener(name, listener, { signal: this.listening.signal, passive: false })
    const pointerOf = ({ offsetX, offsetY }: MouseEvent): [number, number] => [
      (offsetX - canvas.clientWidth / 2) / canvas.clientHeight,
      offsetY / canvas.clientHeight - 0.5,
    ]
    let last = [0, 0]
    on('pointerdown', (event) => {
      canvas.setPointerCapture(event.pointerId)
      last = pointerOf(event)
    })
    on('pointermove', (event) => {
      const [x, y] = pointerOf(event)
      if (!canvas.hasPointerCapture(event.pointerId)) return view.hover?.(x, y)
      view.drag(x - last[0], y - last[1], event.shiftKey || event.buttons > 1)
      last = [x, y]
      return this.move()
    })
    on('wheel', (event) => {
      event.preventDefault()
      view.zoom(2 ** ((event.deltaY * (event.deltaMode ? 30 : 1)) / 300), ...pointerOf(event))
      this.move()
    })
    const everywhere = { signal: this.listening.signal, capture: true }
    addEventListener('keydown', (event) => this.press(event), everywhere)
    // A key is released a frame late, so that even the briefest tap is seen by one frame.
    addEventListener(
      'keyup',
      ({ key }) => requestAnimationFrame(() => keys.delete(key.toLowerCase())),
      everywhere,
    )
    addEventListener('blur', () => keys.clear(), everywhere)
    on('contextmenu', (event) => event.preventDefault())
  }

  /**
   * Takes a steering key if the canvas has the focus. While walking, it takes them from anywhere
   * except a control that uses them.
   */
  private press(event: KeyboardEvent): void {
    const isUsedByControl =
      isTyping(event) || (event.target as Element).closest?.('input, select, .handle')
    const isForView =
      event.target === this.canvas || (this.shown?.viewOptions.isWalking && !isUsedByControl)
    if (!isForView || !STEERING.test(event.key.toLowerCase()) || event.ctrlKey || event.metaKey)
      return
    event.preventDefault()
    event.stopPropagation()
    this.keys.add(event.key.toLowerCase())
    this.move()
  }

  private move(): void {
    this.movedAt = performance.now()
    this.wake()
  }

  private wake(): void {
    this.request ||= requestAnimationFrame(() => {
      this.request = 0
      try {
        this.frame()
      } catch (error) {
        this.onError(error as Error)
      }
    })
  }

  private frame(): void {
    const { canvas, view, shown, keys } = this
    if (!shown) return
    const now = performance.now()
    const elapsed = Math.min(now - this.lastFrame, 100) / 1000
    this.lastFrame = now
    if (shown.viewOptions.isPlaying) this.time += elapsed
    if (shown.viewOptions.isPlaying || keys.size > 0) this.movedAt = now
    const isMoving = now - this.movedAt < REST_MS
    const isSoftware = /swiftshader|llvmpipe|software|basic render/i.test(view.renderer)
    const scale = isSoftware ? (isMoving ? SOFTWARE_SCALE : 1) : Math.min(devicePixelRatio, 2)
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
      Math.max(1, Math.round(side * scale)),
    )
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height })
    const zoom = Number(keys.has('-')) - Number(keys.has('+') || keys.has('='))
    if (zoom) view.zoom(4 ** (zoom * elapsed), 0, 0)
    if (view.draw({ ...shown, time: this.time, elapsed, keys, isMoving }) || isMoving) this.wake()
  }
}

/** The direction that the held keys give: to the right and ahead, each from −1 to 1. */
export function steering(keys: ReadonlySet<string>): [number, number] {
  const down = (...names: string[]): number => Number(names.some((name) => keys.has(name)))
  return [
    down('arrowright', 'd') - down('arrowleft', 'a'),
    down('arrowup', 'w') - down('arrowdown', 's'),
  ]
}
