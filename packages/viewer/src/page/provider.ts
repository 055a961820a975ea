import {
  type AttributeValues,
  DataProviderApi,
  type Entity,
  type ProvidedEntity,
  type ValuesStoreParams,
} from '@h5web/app'
import type { Remote } from 'comlink'
import type { Reader } from '../protocol'
import { attributesOf, childPath, entityOf } from './entities'

export interface Request extends ValuesStoreParams {
  readonly remark: Promise<string | undefined>
}

/** `signal` ends when the user has turned to something else. */
export type OnRequest = (request: Request, signal: AbortSignal | undefined) => void

export class Provider extends DataProviderApi {
  readonly #reader: Remote<Reader>
  readonly #attributes = new Map<string, AttributeValues>()
  onRequest: OnRequest | undefined

  constructor(name: string, reader: Remote<Reader>) {
    super(name)
    this.#reader = reader
  }

  override async getEntity(path: string): Promise<ProvidedEntity> {
    const description = await this.#reader.describe(path)
    this.#attributes.set(path, attributesOf(description))
    for (const child of description.children ?? []) {
      const inner = childPath(path, child.name)
      if (!this.#attributes.has(inner)) this.#attributes.set(inner, attributesOf(child))
    }
    return entityOf(description, path)
  }

  override getValue(request: ValuesStoreParams, signal?: AbortSignal): Promise<unknown> {
    const values = this.#reader.values(request.dataset.path, request.selection)
    this.onRequest?.(
      {
        ...request,
        remark: values.then(
          ({ remark }) => remark,
          () => undefined,
        ),
      },
      signal,
    )
    return new Promise((done, fail) => {
      signal?.addEventListener('abort', () => fail(signal.reason))
      values.then(({ cells }) => done(cells), fail)
    })
  }

  override async getAttrValues({ path }: Entity): Promise<AttributeValues> {
    return this.#attributes.get(path) ?? {}
  }

  override getSearchablePaths(path: string): Promise<string[]> {
    return this.#reader.paths(path)
  }
}
