import type { ReactElement, Ref } from 'react'

/** A hidden file input. Click it through its `ref` to open the browser's picker. */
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
