/** Where files come from: the command line that serves the page, a drop, or a dialog. */
import type { Options, Source } from '../protocol'

export interface Input {
  readonly source: Source
  readonly options: Options
}

interface Manifest {
  readonly options: Options
  readonly files: readonly { readonly name: string; readonly kind: 'file' | 'store' | 'unlisted store' }[]
}

/** The command's server names its list of files in the page. A static copy of the page has none. */
export async function servedInputs(): Promise<Input[]> {
  const manifest = document.querySelector<HTMLLinkElement>('link[rel="ndfile-files"]')
  if (!manifest) return []
  const { files, options }: Manifest = await (await fetch(manifest.href)).json()
  return files.map(({ name, kind }, index) => {
    const url = new URL(`files/${index}`, manifest.href).href
    return {
      options,
      source:
        kind === 'file'
          ? { kind: 'served file', name, url }
          : { kind: 'served folder', name, url, isListed: kind === 'store' },
    }
  })
}

export function fileInput(file: File): Input {
  return { source: { kind: 'file', name: file.name, file }, options: {} }
}

/** Of a dialog for a folder, whose files' paths all start with its name. */
export function folderInputs(chosen: readonly File[]): Input[] {
  if (chosen.length === 0) return []
  const [name] = chosen[0].webkitRelativePath.split('/')
  const files = new Map(chosen.map((file) => [file.webkitRelativePath.slice(name.length + 1), file]))
  return [{ source: { kind: 'folder', name, files }, options: {} }]
}

const isDirectory = (entry: FileSystemEntry): entry is FileSystemDirectoryEntry => entry.isDirectory
const isFile = (entry: FileSystemEntry): entry is FileSystemFileEntry => entry.isFile

async function addFiles(
  folder: FileSystemDirectoryEntry,
  prefix: string,
  files: Map<string, File>,
): Promise<void> {
  const reader = folder.createReader()
  // A reader gives a hundred entries at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail))
    if (entries.length === 0) return
    await Promise.all(
      entries.map(async (entry) => {
        if (isDirectory(entry)) await addFiles(entry, `${prefix}${entry.name}/`, files)
        else if (isFile(entry))
          files.set(prefix + entry.name, await new Promise((done, fail) => entry.file(done, fail)))
      }),
    )
  }
}

async function droppedInput(item: DataTransferItem): Promise<Input[]> {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()]
  if (!entry || !isDirectory(entry)) return file ? [fileInput(file)] : []
  const files = new Map<string, File>()
  await addFiles(entry, '', files).catch((cause: unknown) => {
    // As in Chromium, where the page itself comes from a folder.
    throw new Error(
      `${entry.name}: the browser does not list this dropped folder. Use "Open a Zarr folder".`,
      { cause },
    )
  })
  return [{ source: { kind: 'folder', name: entry.name, files }, options: {} }]
}

export async function droppedInputs({ items }: DataTransfer): Promise<Input[]> {
  return (await Promise.all([...items].map(droppedInput))).flat()
}
