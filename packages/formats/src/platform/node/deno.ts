/** Deno asks its user, or throws, at what it was not allowed. Nothing that we can do without is worth that. */
interface Permission {
  readonly name: 'env' | 'ffi' | 'run' | 'sys'
  readonly variable?: string
}

export function isAllowed(permission: Permission): boolean {
  const permissions = Reflect.get(globalThis, 'Deno')?.permissions
  return !permissions || permissions.querySync(permission).state === 'granted'
}

export function environmentVariable(variable: string): string | undefined {
  return isAllowed({ name: 'env', variable }) ? process.env[variable] : undefined
}
