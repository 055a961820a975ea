import '@h5web/app/styles.css'
import './page.css'
import { enableBigIntSerialization } from '@h5web/app'
import { createRoot } from 'react-dom/client'
import { Shell } from './shell'

// H5Web's tables start in scientific notation, even for counts, and only its stored settings can change that.
localStorage['h5web:matrix'] ??= JSON.stringify({ state: { notation: 'Auto' }, version: 4 })
enableBigIntSerialization()
createRoot(document.getElementById('root') ?? document.body).render(<Shell />)
