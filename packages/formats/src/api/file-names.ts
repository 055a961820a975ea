import type { Target } from '../format/format'
import { mat } from '../format/mat/format'
import { formatsNamed } from '../format/registry'

const FOLDER = /^.*[/\\](?=[^/\\])|[/\\]+$/g
const EXTENSION = /(?<=.)(\.zarr\.zip|\.[^.]*(\.gz)?)$/i

/** A file's name without its folder and extension. */
export function stemOf(label: string): string {
  return label.replace(FOLDER, '').replace(EXTENSION, '')
}

/** In lower case, with its dot and any `.gz`. */
export function extensionOf(path: string | URL): string {
  return EXTENSION.exec(String(path).replace(FOLDER, ''))?.[0].toLowerCase() ?? ''
}

/** The extension for a file of this format, where the user names none. */
export function usualExtension(target: Target): string {
  const { extensions } = formatsNamed(mat.name).some((version) => version === target) ? mat : target
  return extensions[0]
}
