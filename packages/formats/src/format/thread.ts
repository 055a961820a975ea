/** The program of a worker thread. The build makes it `codec-thread.js`. */
import { serveBatches } from '../platform/node/threads'
import { type Coding, runCodings } from '../storage/codecs/registry'
import type { ScanTask } from './text/segment'

serveBatches<Coding | ScanTask>(async (tasks, inputs) => {
  const [first] = tasks
  if ('grammar' in first) return [(await import('./text/thread')).scanForThread(inputs[0], first)]
  return runCodings(
    tasks.filter((task) => 'steps' in task),
    inputs,
  )
})
