import { execFile, spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { ROOT } from './files'

export const CLI = join(ROOT, 'dist/cli.js')

export function ndfile(args: string[], options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    maxBuffer: 2 ** 28,
    ...options,
  })
  return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() }
}

/** Leaves this process free, as a server in it must be. */
export function ndfileAsync(args: string[]): Promise<{ status: number; stdout: string; stderr: string }> {
  return new Promise((done) => {
    const child = execFile(process.execPath, [CLI, ...args], (_, stdout, stderr) =>
      done({ status: child.exitCode, stdout, stderr }),
    )
  })
}
