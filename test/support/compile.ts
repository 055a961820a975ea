import { join } from 'node:path'
import ts from 'typescript'
import { ROOT, readJson } from './files'

const { options } = ts.convertCompilerOptionsFromJson(
  { ...readJson(join(ROOT, 'tsconfig.base.json')).compilerOptions, noUnusedLocals: false, baseUrl: ROOT },
  ROOT,
)

/** Checks programs as strict TypeScript, all in one run of the compiler. Gives the messages about each. */
export function compilerMessages(programs: string[]): string[][] {
  const texts = new Map(
    programs.map((text, i) => [join(ROOT, `program-${i}.ts`).replaceAll('\\', '/'), text]),
  )
  const host = ts.createCompilerHost(options)
  const { readFile } = host
  host.readFile = (path) => texts.get(path) ?? readFile(path)
  const program = ts.createProgram([...texts.keys()], options, host)
  return [...texts.keys()].map((path) => {
    const file = program.getSourceFile(path)
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'),
    )
  })
}

/** The places where a program overrules the compiler. */
export function castsIn(program: string): string[] {
  const file = ts.createSourceFile('program.ts', program, ts.ScriptTarget.Latest)
  const found: string[] = program.match(/@ts-[\w-]+/g) ?? []
  const visit = (node: ts.Node) => {
    const isCast = ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type)
    if (isCast || ts.isNonNullExpression(node) || node.kind === ts.SyntaxKind.AnyKeyword)
      found.push(node.getText(file))
    node.forEachChild(visit)
  }
  visit(file)
  return found
}

export const toJavaScript = (program: string) => ts.transpile(program, { ...options, noEmit: false })
