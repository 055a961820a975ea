/** The program of a worker thread. The build makes it `codec-thread.js`. */
import { serveBatches } from '../../platform/node/threads'
import { runCodings } from './registry'

serveBatches(runCodings)
