import { useEffect, useState } from 'react'
import type { Request, Thumbnail } from './thumbnail.worker.ts'

interface Wish {
  readonly request: Request
  readonly take: (thumbnail: Thumbnail) => void
}

/** One at a time, so that a wish that a later edit withdraws costs nothing. */
const wishes = new Set<Wish>()
const worker = new Worker(new URL('thumbnail.worker.ts', import.meta.url), { type: 'module' })
let underWay: Wish | undefined

function next(): void {
  if (underWay) return
  ;[underWay] = wishes
  if (underWay) worker.postMessage(underWay.request)
}

worker.onmessage = ({ data }) => {
  underWay?.take(data)
  wishes.delete(underWay as Wish)
  underWay = undefined
  next()
}

export function useThumbnail({ graph, scope, node, size, isTinted }: Request): Thumbnail {
  const [thumbnail, take] = useState<Thumbnail>({})
  useEffect(() => {
    const wish = { request: { graph, scope, node, size, isTinted }, take }
    wishes.add(wish)
    next()
    return () => void wishes.delete(wish)
  }, [graph, scope, node, size, isTinted])
  return thumbnail
}
