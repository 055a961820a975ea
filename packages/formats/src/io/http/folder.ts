/** The files under an address. Its query goes with each request, since it may be a key to all of them. */
import { NdfileError } from '@ndfile/core'
import { type Folder, namesOf } from '../../base/folder'
import type { Scope } from '../../base/scope'
import type { RemoteOptions } from '../options'
import { Refusal } from './refusal'
import { fetchWhole, openUrl } from './source'

/** A 403 or a 410 may hide a file that exists. */
function unlessMissing(error: unknown): undefined {
  if (error instanceof NdfileError && error.cause instanceof Refusal && error.cause.status === 404)
    return undefined
  throw error
}

export function urlFolder(root: URL, options: RemoteOptions, scope: Scope): Folder {
  function urlOf(key: string): URL {
    const url = new URL(root)
    url.pathname = [root.pathname.replace(/\/$/, ''), ...namesOf(key).map(encodeURIComponent)].join('/')
    return url
  }
  return {
    file: async (key) => openUrl(urlOf(key), options, scope).catch(unlessMissing),
    bytes: async (key) => fetchWhole(urlOf(key), options, scope).catch(unlessMissing),
  }
}
