/** Asks the worker for thumbnails, through a queue. */
import { useEffect, useState } from 'react'
import type { Thumbnail, ThumbnailRequest } from './thumbnail.worker.ts'

interface QueuedRequest {
  readonly request: ThumbnailRequest
  readonly deliver: (thumbnail: Thumbnail) => void
}

export const CARD_THUMBNAIL_SIZE = 56

/**
 * The worker is sent one request at a time, so that those which a later edit cancels cost nothing.
 */
const queue = new Set<QueuedRequest>()
const worker = new Worker(new URL('thumbnail.worker.ts', import.meta.url), { type: 'module' })
let inProgress: QueuedRequest | undefined

function sendNext(): void {
  if (inProgress) return
  inProgress = queue.values().next().value
  if (inProgress) worker.postMessage(inProgress.request)
}

worker.onmessage = ({ data }) => {
  inProgress?.deliver(data)
  queue.delete(inProgress as QueuedRequest)
  inProgress = undefined
  sendNext()
}

export function useThumbnail(request: ThumbnailRequest | undefined): Thumbnail {
  const [thumbnail, deliver] = useState<Thumbnail>({})
  const { graph, images, scope, node = '', size = 0, isTinted } = request ?? {}
  useEffect(() => {
    if (!graph) return deliver({})
    const queued = { request: { graph, images, scope, node, size, isTinted }, deliver }
    queue.add(queued)
    sendNext()
    return () => void queue.delete(queued)
  }, [graph, images, scope, node, size, isTinted])
  return thumbnail
}

/** Asks for one thumbnail, ahead of all that are waiting. */
export const thumbnailOf = (request: ThumbnailRequest): Promise<Thumbnail> =>
  new Promise((deliver) => {
    const others = [...queue]
    queue.clear()
    for (const queued of [{ request, deliver }, ...others]) queue.add(queued)
    sendNext()
  })
