import { inferSchema, type OpenedInput, schemaValue } from '@ndfile/formats'

export { schemaSource } from '@ndfile/formats'

export async function schemaOf({ root, scope }: OpenedInput): Promise<ReturnType<typeof schemaValue>> {
  return schemaValue(await inferSchema(root, scope))
}
