/// <reference path="./wasm-modules.d.ts" />
/** Runs our own WebAssembly modules, or their translation where a page's policy or the runtime forbids that. */
import { NdfileError } from '@ndfile/core'

export interface WasmCode {
  readonly base64: string
  inJavaScript(): unknown
}

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer }
  reserve(size: number): number
}

/** A module's functions, and memory for them to work on. It is the caller's until the caller next waits. */
export interface Workspace<Functions> {
  readonly calls: Functions
  /** All of the memory, so that an index is an address. What was there before is still there. */
  readonly bytes: Uint8Array<ArrayBuffer>
  /** The first free address, a multiple of 64. */
  readonly start: number
}

// The type checker has no declarations for it outside the DOM's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object, imports?: object) => { exports: unknown }
}

/** Memory cannot shrink, so larger work gets an instance of its own, which is then dropped. */
export const KEPT_BYTES = 2 ** 23
/** Addresses must stay positive as 32-bit integers. */
const MOST_BYTES = 2 ** 31 - 2 ** 20

export function noRoom(size: number): NdfileError {
  return new NdfileError(
    'limit',
    `There is no room to work on ${size} bytes at once. Store the data in smaller chunks.`,
  )
}

function fromBase64(base64: string): Uint8Array {
  const text = atob(base64)
  const bytes = new Uint8Array(text.length)
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i)
  return bytes
}

/** Gives the function that makes an instance and returns its exports. The module is compiled on first use. */
export function instantiator(base64: string): (imports?: object) => unknown {
  let module: object | undefined
  return (imports) => {
    module ??= new WebAssembly.Module(fromBase64(base64))
    return new WebAssembly.Instance(module, imports).exports
  }
}

/** Gives the function that makes a workspace with `size` free bytes. */
export function wasm<Functions>(code: WasmCode): (size: number) => Workspace<Functions> {
  const compiled = instantiator(code.base64)
  let kept: (Exports & Functions) | undefined

  function instantiate(): unknown {
    try {
      return compiled()
    } catch {
      return code.inJavaScript()
    }
  }

  return (size) => {
    // The boundary: the caller declares what the module's source exports.
    const calls = (size <= KEPT_BYTES && kept) || (instantiate() as Exports & Functions)
    if (size <= KEPT_BYTES) kept = calls
    const start = size <= MOST_BYTES ? calls.reserve(size) : 0
    if (start === 0) throw noRoom(size)
    return { calls, bytes: new Uint8Array(calls.memory.buffer), start }
  }
}
