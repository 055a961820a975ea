import { once } from 'node:events'
import { CLI } from './cli'
import { start } from './processes'

/** `ndfile view`, for as long as the test. It starts a browser only where `env` names one. */
export async function startViewer(args: string[], env: { BROWSER?: string } = {}) {
  const viewer = start(process.execPath, [CLI, 'view', ...args, ...(env.BROWSER ? [] : ['--no-open'])], env)
  const failed = viewer.ended.then(({ stderr }) => [`ended: ${stderr}`])
  const [printed] = await Promise.race([once(viewer.child.stdout, 'data'), failed])
  return { ...viewer, address: String(printed).split('\n')[0] }
}
