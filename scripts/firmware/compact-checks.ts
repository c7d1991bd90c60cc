// Finds the code whose behaviour compact.ts would change.

import type { AnyNode, Program } from "acorn";
import { transform } from "esbuild";
import { Failure } from "../../modules/base/failure.js";

/** These would now reach the private fields too. */
const WHOLE_OBJECT_FUNCTIONS = /^(JSON\.stringify|Reflect\.ownKeys|Object\.(keys|values|entries|freeze|getOwn\w+))$/;

type Report = (node: AnyNode, problem: string) => never;

/** Throws a Failure that names the file and the construct. */
export async function checkCompactable(bundle: string, program: Program): Promise<void> {
  const text = (node: AnyNode): string => bundle.slice(node.start, node.end);
  const report: Report = (node, problem) => {
    throw unsupported(bundle, node.start, text(node), problem);
  };
  const functions = new Set<string>();
  for (const statement of program.body) {
    if (statement.type === "FunctionDeclaration") {
      functions.add(statement.id.name);
      checkFunction(statement, report);
    } else if (statement.type === "VariableDeclaration") {
      for (const declaration of statement.declarations) {
        const { init } = declaration;
        if (!init) report(declaration, "is a module-level variable without a value. Move it to a class.");
        if (init.type === "ClassExpression") checkClass(init, text, report);
      }
    } else if (statement.type === "ExportNamedDeclaration") {
      const exported = statement.specifiers.map((specifier) => text(specifier.exported));
      if (exported.join() !== "default") report(statement, "exports more than the default function.");
    }
  }
  for (const node of descendants(program)) {
    const used = usedAsConstructor(node, text);
    if (used && functions.has(text(used))) report(node, "uses a function as a constructor. Write a class.");
  }
  await checkParsesAsTypeScript(bundle);
}

/** It may become an arrow function, which has neither of these. */
function checkFunction(declaration: AnyNode, report: Report): void {
  const hasOwnArguments = ({ type }: AnyNode): boolean =>
    type === "FunctionDeclaration" || type === "FunctionExpression";
  for (const node of descendants(declaration, hasOwnArguments)) {
    if (node.type === "Identifier" && node.name === "arguments") report(node, "is not kept. Use a rest parameter.");
    if (node.type === "MetaProperty" && node.meta.name === "new") report(node, "is not kept. Write a class.");
  }
}

/** Its private members become ordinary ones, named with a $. */
function checkClass(definition: AnyNode, text: (node: AnyNode) => string, report: Report): void {
  const nodes = [...descendants(definition)];
  if (!nodes.some(({ type }) => type === "PrivateIdentifier")) return;
  for (const node of nodes) {
    if (node.type === "BinaryExpression" && node.left.type === "PrivateIdentifier") {
      report(node, "tests for a private member. Use instanceof.");
    }
    if (wholeObjectOperands(node, text).some(({ type }) => type === "ThisExpression")) {
      report(node, "would include the private fields. Name the members.");
    }
    if (publicMemberName(node)?.startsWith("$")) report(node, "may collide with a private member. Drop the $.");
    if (node.type === "ClassBody" && node.end !== definition.end) {
      const declares = node.body.some((member) => "key" in member && member.key.type === "PrivateIdentifier");
      if (declares) report(node, "is a class with private members inside another. Move it to module level.");
    }
  }
}

function wholeObjectOperands(node: AnyNode, text: (node: AnyNode) => string): readonly AnyNode[] {
  if (node.type === "ForInStatement") return [node.right];
  if (node.type === "ObjectExpression")
    return node.properties.flatMap((p) => (p.type === "SpreadElement" ? [p.argument] : []));
  if (node.type !== "CallExpression") return [];
  if (text(node.callee) === "Object.assign") return node.arguments.slice(1);
  return WHOLE_OBJECT_FUNCTIONS.test(text(node.callee)) ? node.arguments.slice(0, 1) : [];
}

function publicMemberName(node: AnyNode): string | undefined {
  if (!("computed" in node) || node.computed || node.type === "Property") return undefined;
  const name = node.type === "MemberExpression" ? node.property : node.key;
  return name.type === "Identifier" ? name.name : undefined;
}

function usedAsConstructor(node: AnyNode, text: (node: AnyNode) => string): AnyNode | null | undefined {
  if (node.type === "NewExpression") return node.callee;
  if (node.type === "ClassExpression" || node.type === "ClassDeclaration") return node.superClass;
  if (node.type === "BinaryExpression" && node.operator === "instanceof") return node.right;
  if (node.type === "MemberExpression" && !node.computed && text(node.property) === "prototype") return node.object;
  return undefined;
}

/** The bundle is read again as TypeScript, where `f(a < b, c > (d))` is a call of a with type arguments. */
async function checkParsesAsTypeScript(bundle: string): Promise<void> {
  const tsconfigRaw = { compilerOptions: { useDefineForClassFields: true, verbatimModuleSyntax: true } };
  const linesAs = async (loader: "js" | "ts") => (await transform(bundle, { loader, tsconfigRaw })).code.split("\n");
  const [meant, read] = await Promise.all([linesAs("js"), linesAs("ts")]);
  const changed = meant.find((line, index) => line !== read[index])?.trim();
  if (changed === undefined) return;
  throw unsupported(bundle, bundle.indexOf(changed), changed, "reads as type arguments. Turn a comparison around.");
}

function unsupported(bundle: string, position: number, code: string, problem: string): Failure {
  // esbuild heads the code of each file with its path.
  const file =
    bundle
      .slice(0, Math.max(position, 0))
      .match(/(?<=^\/\/ )\S+\.[jt]s$/gm)
      ?.at(-1) ?? "The firmware";
  return new Failure("not-compactable", `${file}: \`${code.split("\n")[0]}\` ${problem}`);
}

function* descendants(parent: AnyNode, skip?: (node: AnyNode) => boolean): Generator<AnyNode> {
  for (const child of Object.values(parent).flat()) {
    if (typeof child?.type !== "string" || skip?.(child)) continue;
    yield child;
    yield* descendants(child, skip);
  }
}
