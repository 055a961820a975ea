import * as ndfile from 'ndfile'
import * as core from 'ndfile/core'
import workout from './workout.cjs'

workout(ndfile, core).then((found) => console.log(JSON.stringify(found)))
