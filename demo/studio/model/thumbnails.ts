import { useEffect, useState } from 'react'
import type { Request, Thumbnail } from './thumbnail.worker.ts'

interface Wish {
  readonly request: Request
  readonly take: (thumbnail: Thumbnail) => void
}

export const CARD_PICTURE = 56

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

export function useThumbnail(request: Request | undefined): Thumbnail {
  const [thumbnail, take] = useState<Thumbnail>({})
  const { graph, images, scope, node = '', size = 0, isTinted } = request ?? {}
  useEffect(() => {
    if (!graph) return take({})
    const wish = { request: { graph, images, scope, node, size, isTinted }, take }
    wishes.add(wish)
    next()
    return () => void wishes.delete(wish)
  }, [graph, images, scope, node, size, isTinted])
  return thumbnail
}

/** For one that is needed now, and once. It goes before the others. */
export const thumbnailOf = (request: Request): Promise<Thumbnail> =>
  new Promise((take) => {
    const others = [...wishes]
    wishes.clear()
    for (const wish of [{ request, take }, ...others]) wishes.add(wish)
    next()
  })
