/**
 * Walks released declarations beside the present ones, and names what would break a user's code.
 * Assignability cannot judge this: it accepts a lost option, and refuses a new format name in a result or any class
 * with private fields. Types are compared by structure, so the names and files of unexported ones do not matter.
 */
import ts from 'typescript'
import { typeAnatomy } from './type-anatomy'

/** Who makes the value: the user (`in`), the library (`out`), or either, for an exported type on its own. */
type Flow = 'in' | 'out' | 'either'
type Breaks = Generator<string>

const REVERSED = { in: 'out', out: 'in', either: 'either' } as const

export function typeBreaks(checker: ts.TypeChecker, released: ts.Symbol, present: ts.Symbol): string[] {
  const see = typeAnatomy(checker)
  /** Pairs that are done or under way, which ends the recursion. */
  const visited = new Set<string>()
  const trail: string[] = []
  /** The first complaint about each pair. Without this, trying the members of unions takes exponential time. */
  const broken = new Map<string, string>()

  function* modules(old: ts.Symbol, now: ts.Symbol, prefix: string): Breaks {
    const offered = see.exports(now)
    for (const [name, was] of see.exports(old)) {
      const [is, path] = [offered.get(name), prefix + name]
      if (!is) yield `${path} is gone`
      else if (was.flags & is.flags & ts.SymbolFlags.Module) yield* modules(was, is, `${path}.`)
      else {
        for (const [meaning, typeOf, flow] of see.meanings) {
          if (!(was.flags & meaning)) continue
          if (is.flags & meaning) yield* types(typeOf(was), typeOf(is), flow, path)
          else yield `${path} is gone as a ${flow === 'out' ? 'value' : 'type'}`
        }
      }
    }
  }

  function* types(old: ts.Type, now: ts.Type, flow: Flow, path: string): Breaks {
    const pair = `${see.id(old)} ${see.id(now)} ${flow}`
    if (broken.has(pair)) return yield path + broken.get(pair)
    if (old === now || visited.has(pair)) return
    visited.add(pair)
    trail.push(pair)
    for (const complaint of differences(old, now, flow, path)) {
      if (!broken.has(pair)) broken.set(pair, complaint.slice(path.length))
      yield complaint
    }
  }

  function* differences(old: ts.Type, now: ts.Type, flow: Flow, path: string): Breaks {
    const [was, is] = [see.parts(old), see.parts(now)]
    // Bytes that we give may turn out never to be shared memory. Whatever took them still does.
    if (flow === 'out' && see.text(old) === 'ArrayBufferLike' && see.text(now) === 'ArrayBuffer') return
    // A conditional type may gain a case ahead of those that it had.
    if (was?.otherwise && is?.otherwise && holds(types(was.declared, is.otherwise, flow, path))) return
    if (old.isUnion() || now.isUnion()) yield* unions(see.members(old), see.members(now), flow, path)
    else if (was && was.form === is?.form) {
      for (const [i, part] of was.types.entries()) yield* types(part, is.types[i], flow, path)
    } else if (see.isOurObject(old) && see.isObject(now)) yield* objects(old, now, flow, path)
    else if (flow !== 'in' || !checker.isTypeAssignableTo(old, now))
      yield `${path} was ${see.text(old)}, and is ${see.text(now)}`
  }

  function* unions(old: ts.Type[], now: ts.Type[], flow: Flow, path: string): Breaks {
    const added = new Set(now)
    for (const member of old) {
      const namesakes = now.filter((other) => see.text(other) === see.text(member))
      // A member that has kept its name is not taken for another.
      const match = (namesakes.length > 0 ? namesakes : now).find((other) =>
        holds(types(member, other, flow, path)),
      )
      const nearest = match ?? namesakes[0] ?? soleObject(now)
      added.delete(nearest)
      if (match || (flow === 'out' && member.flags & ts.TypeFlags.Undefined)) continue
      if (nearest && see.isObject(member)) yield* types(member, nearest, flow, path)
      else yield `${path} has lost ${see.text(member)}`
    }
    // A result that was a choice of names, or of objects, may gain another. Anything else is new to its readers.
    for (const member of flow === 'out' ? added : []) {
      if (old.filter((other) => see.sort(other) === see.sort(member)).length < 2)
        yield `${path} may now be ${see.text(member)}`
    }
  }

  function soleObject(members: ts.Type[]): ts.Type | undefined {
    const objects = members.filter(see.isObject)
    return objects.length === 1 ? objects[0] : undefined
  }

  function* objects(old: ts.Type, now: ts.Type, given: Flow, path: string): Breaks {
    // Users hand our instances back, but do not write them out.
    const flow = old.isClass() ? 'out' : given
    const [were, are] = [see.properties(old), see.properties(now)]
    for (const [name, was] of were) {
      const is = are.get(name)
      if (!is) yield `${path}.${name} is gone`
      else if (is.readonly && !was.readonly && flow !== 'in') yield `${path}.${name} is now read-only`
      else yield* types(was.type, is.type, flow, `${path}.${name}`)
    }
    for (const [name, { optional }] of flow === 'in' ? are : []) {
      if (!optional && !were.has(name)) yield `${path}.${name} is now required`
    }
    for (const { keyType, type } of checker.getIndexInfosOfType(old)) {
      const index = checker.getIndexInfoOfType(
        now,
        keyType.flags & ts.TypeFlags.Number ? ts.IndexKind.Number : ts.IndexKind.String,
      )
      if (index) yield* types(type, index.type, flow, `${path}[]`)
      else yield `${path}[] is gone`
    }
    for (const kind of [ts.SignatureKind.Call, ts.SignatureKind.Construct]) {
      const overloads = checker.getSignaturesOfType(now, kind)
      for (const was of checker.getSignaturesOfType(old, kind)) {
        if (overloads.length === 1) yield* signatures(was, overloads[0], flow, path)
        else if (!overloads.some((is) => holds(signatures(was, is, flow, path))))
          yield `${path} has lost the overload ${checker.signatureToString(was)}`
      }
    }
  }

  function* signatures(old: ts.Signature, now: ts.Signature, flow: Flow, path: string): Breaks {
    const [were, are] = [see.parameters(old), see.parameters(now)]
    for (const [i, is] of are.entries()) {
      const [was, place] = [were[i], `${path}(#${i + 1})`]
      if (flow === 'out' && !is.optional && (!was || was.optional)) yield `${place} is now required`
      else if (was) yield* types(was.type, is.type, REVERSED[flow], place)
    }
    // A callback may be given more arguments, and a function take more; neither may have fewer.
    if (are.length < were.length) yield `${path}(#${are.length + 1}) is gone`
    yield* types(see.result(old), see.result(now), flow, `${path}()`)
  }

  /** Tries a pairing. If it fails, all that was assumed on the way is forgotten. */
  function holds(breaks: Breaks): boolean {
    const before = trail.length
    if (breaks.next().done) return true
    for (const pair of trail.splice(before)) visited.delete(pair)
    return false
  }

  return [...new Set(modules(released, present, ''))]
}
