/** Stands for `import()` in the CommonJS build, which takes its WebAssembly from ES modules. */
const vm = require('node:vm')

/** Jest has no `import()` without a flag, so there Node's own loader does the work. */
function importInMainContext(specifier) {
  const importModuleDynamically = vm.constants?.USE_MAIN_CONTEXT_DEFAULT_LOADER
  if (!importModuleDynamically) throw new Error('under Jest this needs Node 20.12 or later')
  const options = { filename: __filename, importModuleDynamically }
  return vm.runInThisContext('(specifier) => import(specifier)', options)(specifier)
}

module.exports = async (specifier) => {
  try {
    return await import(specifier)
  } catch (error) {
    if (!String(error?.code).startsWith('ERR_VM_DYNAMIC_IMPORT')) throw error
    return importInMainContext(specifier)
  }
}
