/** Names the slice on show, says what is left out of it, and exports it. */
import { messageOf } from '@ndfile/core'
import type { Remote } from 'comlink'
import { type FormEvent, type ReactElement, useEffect, useState } from 'react'
import { type Caption, EXPORTS, type Reader } from '../protocol'

const DOWNLOAD_MS = 60_000

function download(file: File): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(file),
    download: file.name,
  })
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS)
}

interface Props {
  readonly reader: Remote<Reader>
  readonly path?: string
  readonly selection?: string
  readonly remark?: Promise<string | undefined>
  onPart(path: string): void
}

export function SliceBar({ reader, path, selection, remark, onPart }: Props): ReactElement {
  const [caption, setCaption] = useState<Caption>()
  const [failure, setFailure] = useState<string>()
  const [notes, setNotes] = useState<string[]>([])
  const [isBusy, setBusy] = useState(false)

  useEffect(() => {
    let isCurrent = true
    setFailure(undefined)
    setNotes([])
    remark?.then((text) => isCurrent && text && setNotes([text]))
    // What cannot be read has no caption, and H5Web shows why.
    const next =
      path === undefined ? Promise.resolve(undefined) : reader.caption(path, selection).catch(() => undefined)
    next.then((found) => isCurrent && setCaption(found))
    return () => {
      isCurrent = false
    }
  }, [reader, path, selection, remark])

  if (!caption || path === undefined) return <footer />

  function attempt(work: Promise<void>): void {
    setFailure(undefined)
    setBusy(true)
    work.catch((error: unknown) => setFailure(messageOf(error))).finally(() => setBusy(false))
  }
  function deliver({ file, warnings }: { file: File; warnings: string[] }): void {
    download(file)
    setNotes((old) => [...old, ...warnings])
  }
  const choosePart = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault()
    const part = String(new FormData(event.currentTarget).get('part')).trim()
    attempt(reader.choosePart(path, part).then(() => onPart(path)))
  }

  return (
    <footer>
      {[...new Set([caption.reduced ?? [], notes].flat())].map((note) => (
        <p key={note} role="status">
          {note}
        </p>
      ))}
      {failure && <p role="alert">{failure}</p>}
      <div className="row">
        <span className="caption">
          <b>{caption.title}</b> {caption.facts}
        </span>
        <form key={`${path} ${caption.part}`} onSubmit={choosePart}>
          <label>
            Slice{' '}
            <input name="part" defaultValue={caption.part} placeholder="0:100, ::2" spellCheck={false} />
          </label>
        </form>
        <span>Export</span>
        {EXPORTS.map((format) => (
          <button
            key={format}
            type="button"
            disabled={isBusy}
            onClick={() => attempt(reader.export(path, selection, format).then(deliver))}
          >
            .{format}
          </button>
        ))}
      </div>
    </footer>
  )
}
