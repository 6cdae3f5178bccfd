/** `noiseloom/files`: what the command does with files, for a page or a worker. Its files are blobs. */

export { bakeFiles, type FileOptions, type FilesReport } from './page/bake-files.ts'
export { loadHeightmap } from './page/load-heightmap.ts'
