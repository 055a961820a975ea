// Builds on install and before packing. From a git URL npm does both, in one throwaway clone, where one build will do.
import { existsSync, writeFileSync } from 'node:fs'
import { build } from 'tsup'

const BUILT = 'node_modules/.built-for-git-install'

if (!existsSync(BUILT)) await build({})
// npm sets this only in such a clone. If it ever stops, the build runs twice.
if (process.env._PACOTE_NO_PREPARE_) writeFileSync(BUILT, '')
