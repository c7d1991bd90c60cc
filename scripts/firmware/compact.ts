// Rewrites the bundle into the form that costs XS the least, with the same behaviour. Code for which that would not
// hold is refused by compact-checks.ts.
//
// XS spends a slot on each outer variable and each private name that a function uses: in flash, again on the stack, and
// again in each closure and generator. Globals and ordinary members cost none.

import { type AnyNode, type FunctionDeclaration, type Program, parse, type Token, tokenizer, tokTypes } from "acorn";
import { transform } from "esbuild";
import { checkCompactable } from "./compact-checks.js";

const SYNTAX = { ecmaVersion: "latest", sourceType: "module" } as const;

/** Runs in the linker, before the bundle. */
const DECLARE = `
for (const name of names) {
  if (name in globalThis) throw new Error(name + " is a global of XS or the SDK. Add it to RESERVE_NAMES.");
  globalThis[name] = undefined;
}`;

/** Runs after it. The linker would warn that a generator's prototype is not frozen, and nothing needs that. */
const DROP_PROTOTYPES = `
for (const name of names) {
  const value = globalThis[name];
  if (typeof value !== "function") continue;
  const members = [value, value.prototype ?? {}].flatMap((owner) => Object.values(Object.getOwnPropertyDescriptors(owner)));
  for (const member of [value, ...members.map((descriptor) => descriptor.value)]) {
    if (typeof member === "function" && Object.getOwnPropertyDescriptor(member, "prototype")?.writable) {
      member.prototype = undefined;
    }
  }
}`;

/** Takes esbuild's output, in which all top-level constants and classes are declared with `var`. */
export async function compact(bundle: string): Promise<string> {
  const program = parse(bundle, SYNTAX);
  await checkCompactable(bundle, program);
  const { script, numbers } = withGlobals(bundle, program);
  const { code } = await transform(script, {
    define: numbers,
    minifySyntax: true,
    charset: "utf8",
    // Sets fields in the constructor, where XS would make a second function for them.
    loader: "ts",
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, verbatimModuleSyntax: true } },
  });
  return code;
}

/** `numbers` are the constants that are left out, to be written in place. */
function withGlobals(bundle: string, program: Program): { script: string; numbers: Record<string, string> } {
  const text = (node: AnyNode): string => bundle.slice(node.start, node.end);
  const numbers: Record<string, string> = {};
  const names: string[] = [];
  const hoisted: string[] = [];
  const statements: string[] = [];
  const define = (list: string[], name: string, value: string): void => {
    names.push(name);
    list.push(`${name} = ${value};`);
  };
  for (const statement of program.body) {
    if (statement.type === "FunctionDeclaration") define(hoisted, statement.id.name, asExpression(statement, text));
    else if (statement.type === "VariableDeclaration") {
      for (const { id, init } of statement.declarations) {
        if (!init) continue;
        if (id.type !== "Identifier") statements.push(`const ${text(id)} = ${text(init)};`);
        else if (init.type === "Literal" && typeof init.value === "number") numbers[id.name] = String(init.value);
        else if (init.type !== "ClassExpression") define(statements, id.name, text(init));
        else define(statements, id.name, withoutPrivateNames(text(init), init.superClass ? `$${id.name}$` : "$"));
      }
    } else if (statement.type !== "ExportNamedDeclaration") statements.push(text(statement));
    else statements.push(`export default ${text(statement.specifiers[0]!.local)};`);
  }
  const forEachGlobal = (code: string): string => `((names) => {${code}\n})("${names.join(" ")}".split(" "));`;
  return {
    script: [forEachGlobal(DECLARE), ...hoisted, ...statements, forEachGlobal(DROP_PROTOTYPES)].join("\n"),
    numbers,
  };
}

/** An arrow function takes two slots less. */
function asExpression(node: FunctionDeclaration, text: (node: AnyNode) => string): string {
  const usesThis = tokensOf(text(node)).some(({ type }) => type === tokTypes._this);
  if (node.generator || usesThis) return text(node);
  return `${node.async ? "async " : ""}(${node.params.map(text).join(", ")}) => ${text(node.body)}`;
}

/** The prefix keeps a subclass's members apart from its parent's. */
function withoutPrivateNames(source: string, prefix: string): string {
  return tokensOf(source)
    .filter(({ type }) => type === tokTypes.privateId)
    .reduceRight((result, { start }) => result.slice(0, start) + prefix + result.slice(start + 1), source);
}

function tokensOf(source: string): Token[] {
  return [...tokenizer(source, SYNTAX)];
}
