/** Takes the compiler's types apart, in the same way whether they come from source or from a .d.ts. */
import ts from 'typescript'

const { ModifierFlags, ObjectFlags, SymbolFlags, TypeFlags } = ts

export function typeAnatomy(checker: ts.TypeChecker) {
  const ids = new Map<ts.Type, number>()
  const texts = new Map<ts.Type, string>()
  const ofNode = (node) => checker.getTypeFromTypeNode(node)
  const isForeign = (type) =>
    /\/node_modules\//.test(type.symbol?.declarations?.[0]?.getSourceFile().fileName)
  const isObject = (type) =>
    type.isIntersection() ? type.types.every(isObject) : Boolean(type.flags & TypeFlags.Object)
  const modifiers = ({ valueDeclaration }) =>
    valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0

  /** A type that is built from others: two of one `form` agree if their `types` do. */
  function parts(type) {
    const of = (form, ...types) => ({
      form: `${form} of ${types.length}`,
      types: types.map((part) => part ?? checker.getUnknownType()),
    })
    if (type.isTypeParameter())
      return of('parameter', !type.isThisType ? type.getConstraint() : undefined, type.getDefault())
    if (type.flags & TypeFlags.Conditional) {
      const { trueType, falseType } = type.root.node
      const otherwise = ofNode(falseType)
      const whole = of('condition', type.checkType, type.extendsType, ofNode(trueType), otherwise)
      return { ...whole, declared: ofNode(type.root.node), otherwise }
    }
    if (type.flags & TypeFlags.Substitution) return parts(type.baseType)
    if (type.flags & TypeFlags.IndexedAccess) return of('lookup', type.objectType, type.indexType)
    if (type.flags & TypeFlags.Index) return of('keys', type.type)
    if (type.flags & TypeFlags.TemplateLiteral) return of(`template ${type.texts}`, ...type.types)
    if (type.isIntersection() && !isObject(type)) return of('intersection', ...type.types)
    if (type.objectFlags & ObjectFlags.Mapped && !isForeign(type) && type.getProperties().length === 0)
      return of('mapping', ofNode(type.declaration.typeParameter.constraint), ofNode(type.declaration.type))
    if (type.objectFlags & ObjectFlags.Reference && type.target !== type) {
      const given = checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0)
      if (checker.isTupleType(type))
        return of(`tuple ${type.target.elementFlags} ${type.target.readonly}`, ...given)
      return of('instance', type.target, ...given)
    }
    return undefined
  }

  function properties(type: ts.Type) {
    const visible = type
      .getProperties()
      .filter(
        (symbol) =>
          !symbol.name.startsWith('#') && !(modifiers(symbol) & ModifierFlags.NonPublicAccessibilityModifier),
      )
    const describe = (symbol) => ({
      // What is inherited from `Array` or `Error` need only be there.
      type: isForeign({ symbol }) ? checker.getUnknownType() : checker.getTypeOfSymbol(symbol),
      optional: Boolean(symbol.flags & SymbolFlags.Optional),
      readonly:
        Boolean(modifiers(symbol) & ModifierFlags.Readonly) ||
        (symbol.flags & SymbolFlags.Accessor) === SymbolFlags.GetAccessor,
    })
    return new Map(visible.map((symbol) => [symbol.name, describe(symbol)]))
  }

  function parameters(signature: ts.Signature) {
    return signature.parameters.map((symbol) => {
      const [node, type] = [
        symbol.valueDeclaration as ts.ParameterDeclaration,
        checker.getTypeOfSymbol(symbol),
      ]
      const optional = checker.isOptionalParameter(node)
      // A default value and a `?` are the same to the caller.
      return {
        optional: optional || ts.isRestParameter(node),
        type: optional ? checker.getNullableType(type, TypeFlags.Undefined) : type,
      }
    })
  }

  const resolved = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)

  return {
    parts,
    properties,
    parameters,
    isObject,
    /** Not `Uint8Array`, `URL` or the like, which only the same type replaces. */
    isOurObject: (type) =>
      isObject(type) &&
      !checker.isTupleType(type) &&
      (!isForeign(type) || Boolean(type.objectFlags & ObjectFlags.Mapped)),
    exports: (module) =>
      new Map(checker.getExportsOfModule(module).map((symbol) => [symbol.name, resolved(symbol)])),
    meanings: [
      [SymbolFlags.Value, checker.getTypeOfSymbol, 'out'],
      [SymbolFlags.Type, checker.getDeclaredTypeOfSymbol, 'either'],
    ] as const,
    members: (type) => (type.isUnion() ? type.types : [type]),
    result: (signature) => checker.getTypePredicateOfSignature(signature)?.type ?? signature.getReturnType(),
    sort: (type) => (isObject(type) ? TypeFlags.Object : type.flags),
    text: (type) => texts.get(type) ?? texts.set(type, checker.typeToString(type)).get(type),
    id: (type) => ids.get(type) ?? ids.set(type, ids.size).size - 1,
  }
}
