import { Recent } from './recent'

export interface CommonOptions {
  /** Hears of anything widened, renamed, left out or left over. Default: `process.emitWarning`. */
  onWarning?: (message: string) => void
  signal?: AbortSignal
}

interface ScopeOptions extends CommonOptions {
  /** Hears of bytes after the last whole item of a file, in place of a warning. */
  onTail?: (offset: number, message: string) => void
}

interface Closable {
  close(): Promise<void> | void
}

function warnByDefault(message: string): void {
  if (typeof globalThis.process?.emitWarning === 'function') process.emitWarning(message, 'NdfileWarning')
  else console.warn(`ndfile: ${message}`)
}

/** A node that is opened again would repeat what it has said. */
function withoutRepeats(warn: (message: string) => void): (message: string) => void {
  const said = new Set<string>()
  return (message) => {
    if (said.size < said.add(message).size) warn(message)
  }
}

/** One piece of work: where its warnings go, what stops it, and what must be closed when it ends. */
export class Scope {
  readonly warn: (message: string) => void
  readonly signal: AbortSignal | undefined
  readonly onTail: ScopeOptions['onTail']
  readonly recent = new Recent()
  readonly #owned: Closable[] = []

  constructor(options: ScopeOptions) {
    this.warn = options.onWarning ?? warnByDefault
    this.signal = options.signal
    this.onTail = options.onTail
  }

  static async run<T>(options: ScopeOptions, work: (scope: Scope) => Promise<T>): Promise<T> {
    const { signal, onTail, onWarning } = options
    const scope = new Scope({ signal, onTail, onWarning: withoutRepeats(onWarning ?? warnByDefault) })
    try {
      scope.checkAborted()
      return await work(scope)
    } finally {
      await scope.close()
    }
  }

  /** For work that gives a handle, which closes the scope later. Only a failure closes it here. */
  static async open<T>(options: ScopeOptions, work: (scope: Scope) => Promise<T>): Promise<T> {
    const scope = new Scope(options)
    try {
      return await work(scope)
    } catch (error) {
      await scope.close()
      throw error
    }
  }

  /** A scope that closes with this one, and whose warnings name a file. */
  within(label: string): Scope {
    return this.own(
      new Scope({
        signal: this.signal,
        onTail: this.onTail,
        onWarning: (message) => this.warn(`${label}: ${message}`),
      }),
    )
  }

  checkAborted(): void {
    this.signal?.throwIfAborted()
  }

  own<T extends Closable>(resource: T): T {
    this.#owned.push(resource)
    return resource
  }

  /** Closes the newest first, and all of them even if one fails. */
  async close(): Promise<void> {
    const failures: unknown[] = []
    for (const resource of this.#owned.splice(0).reverse()) {
      try {
        await resource.close()
      } catch (error) {
        failures.push(error)
      }
    }
    if (failures.length > 0) throw failures[0]
  }
}

const LONGEST_BREATH_MS = 50
let lastBreath = Date.now()

/** Lets timers and signals run now and then, during work that never has to wait. */
export async function breathe(): Promise<void> {
  if (Date.now() - lastBreath < LONGEST_BREATH_MS) return
  await new Promise((resume) => setTimeout(resume))
  lastBreath = Date.now()
}
