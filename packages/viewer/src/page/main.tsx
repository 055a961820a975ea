import '@h5web/app/styles.css'
import './page.css'
import { enableBigIntSerialization } from '@h5web/app'
import { createRoot } from 'react-dom/client'
import { Shell } from './shell'

enableBigIntSerialization()
createRoot(document.getElementById('root') ?? document.body).render(<Shell />)
