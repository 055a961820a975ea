const workout = require('./workout.cjs')

workout(require('ndfile'), require('ndfile/core')).then((found) => console.log(JSON.stringify(found)))
