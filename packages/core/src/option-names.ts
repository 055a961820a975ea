/** Messages name a setting as their reader would write it: as an option in a program, as a flag in a shell. */

let inShell = false

/** For the command line, before any work. */
export function nameOptionsAsFlags(): void {
  inShell = true
}

/** For a remedy that differs by more than a name. */
export function advice(wording: { program: string; shell: string }): string {
  return inShell ? wording.shell : wording.program
}

/** `force: true` or --force; `from: 'raw'` or --from raw; with no value, the name alone. */
export function option(name: string, value?: string | number | boolean): string {
  const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)
  if (inShell && value === false) return `--no-${flag}`
  if (inShell) return value === undefined || value === true ? `--${flag}` : `--${flag} ${value}`
  if (value === undefined) return `\`${name}\``
  return `\`${name}: ${typeof value === 'string' ? `'${value}'` : value}\``
}
