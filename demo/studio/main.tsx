/**
 * Starts the studio: listens for drops and the clipboard, restores the last visit's work, and
 * renders the page.
 */
import '@xyflow/react/style.css'
import './style.css'
import { createRoot } from 'react-dom/client'
import { App } from './App.tsx'
import { paste, selectionAsText } from './model/actions.ts'
import { openFiles, openShareLink } from './model/opening.ts'
import { restore } from './model/store.ts'
import { isTyping } from './panels/keys.ts'

addEventListener('dragover', (event) => event.preventDefault())
addEventListener('drop', (event) => {
  event.preventDefault()
  const files = [...(event.dataTransfer?.files ?? [])]
  if (files.length > 0) openFiles(files)
})
addEventListener('hashchange', openShareLink)
document.addEventListener('copy', (event) => {
  const text = isTyping(event) || `${getSelection()}` ? undefined : selectionAsText()
  if (!text) return
  event.preventDefault()
  event.clipboardData?.setData('text/plain', text)
})
document.addEventListener('paste', (event) => {
  const text = event.clipboardData?.getData('text/plain')
  if (text && !isTyping(event)) paste(text)
})

await restore()
openShareLink()
createRoot(document.getElementById('studio') as HTMLElement).render(<App />)
