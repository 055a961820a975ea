/** The program of a worker thread. The build makes it `codec-thread.js`. */
import { serveJobs } from '../../platform/node/threads'
import { runCoding } from './registry'

serveJobs(runCoding)
