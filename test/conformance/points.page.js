import { at, component, fromJSON, param, position, vector } from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { createRenderer } from 'noiseloom/gl'
import { contextFor, pixelsOf } from '../support/gl.js'

const renderer = createRenderer(contextFor(300))
const target = renderer.createTarget({ width: 1, float: true })
const [x, y] = ['x', 'y'].map((axis) => component(position(), { axis }))

/** A shader's RGBA at each point, as text, since NaN does not survive the way out. */
export async function drawAt(graph, points) {
  const given = fromJSON(graph, { nodes: compat })
  const isSolid = points[0].length > 2
  const field = isSolid ? at(given, vector(x, y, param('depth'))) : given
  await renderer.prepare(field)
  return points.map(([x0, y0, depth]) => {
    renderer.draw(field, {
      target,
      bounds: [x0, y0, x0 + 1, y0 + 1],
      params: isSolid ? { depth } : {},
    })
    return [...pixelsOf(contextFor(300), target.texture, 1)].map(String)
  })
}
