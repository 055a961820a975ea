/** A path, a URL, a Blob or File, or the bytes themselves. The path `-` is standard input. */
export type Input = string | URL | Blob | ArrayBuffer | ArrayBufferView

/** How a URL is fetched. */
export interface RemoteOptions {
  /**
   * HTTP headers, such as `Authorization`: an object, or a `Headers`. They go only to the URL's own origin, and
   * their values are never shown. The flag is `--http-header`.
   */
  headers?: Readonly<Record<string, string>> | Iterable<readonly [name: string, value: string]>
  /**
   * How long a server may stay silent, before its answer or within it, in milliseconds; `--timeout` takes
   * seconds. Default 30,000; 0 is no limit.
   */
  timeout?: number
}
