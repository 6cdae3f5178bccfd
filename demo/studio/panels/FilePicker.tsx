import type { ReactElement, Ref } from 'react'

/** It is hidden, and opens when it is clicked through its `ref`. */
export const FilePicker = ({
  ref,
  onPick,
}: {
  ref: Ref<HTMLInputElement>
  onPick(files: File[]): void
}): ReactElement => (
  <input
    ref={ref}
    type="file"
    multiple
    hidden
    onChange={({ target }) => {
      if (target.files?.length) onPick([...target.files])
      target.value = ''
    }}
  />
)
