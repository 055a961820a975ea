module.exports = require('../dist/library.cjs').core
