module.exports = require('../dist/library.cjs').index
