/**
 * Rewrites a script so that under Node it counts the steps that XS would meter for it. The weights are XS 13.3's byte
 * codes for each construct. budget.xs.ts holds the count against the engine's own meter.
 */
import { parseAst } from "rollup/parseAst";

const STEPS = {
  ...{ Identifier: 1, Literal: 1, ThisExpression: 1, BinaryExpression: 1, UnaryExpression: 1 },
  ...{ UpdateExpression: 2, LogicalExpression: 2, ConditionalExpression: 2, MemberExpression: 1 },
  ...{ CallExpression: 3, NewExpression: 7, YieldExpression: 12, TemplateElement: 2 },
  ...{ ObjectExpression: 3, Property: 4, ObjectPattern: 8, ArrayPattern: 90, AssignmentPattern: 4 },
  ...{ ArrayExpression: 10, ExpressionStatement: 1, VariableDeclarator: 4, IfStatement: 2 },
  ...{ ReturnStatement: 2, BreakStatement: 1, ContinueStatement: 1, SwitchCase: 3, TryStatement: 28 },
  ...{ ForOfStatement: 80, ForInStatement: 80, ArrowFunctionExpression: 9, FunctionExpression: 9 },
};
const EACH = {
  call: 10,
  parameter: 4,
  callback: 14,
  item: 14,
  spreadItem: 25,
  loop: 3,
  iteration: 22,
  relay: 21,
};
const CALLING_BACK = "map flatMap filter forEach find findIndex some every reduce from".split(" ");

/**
 * Built-ins that go through a whole text or list: whether that is their argument, the steps that XS meters for each
 * item, and the further steps that their time is worth. Those were timed against byte codes on x86-64.
 */
const BULK = {
  parse: [true, 0.5, 4],
  stringify: [false, 1, 5],
  ...{ keys: [false, 0.3, 15], values: [false, 0.3, 15], entries: [false, 0.3, 15] },
  ...{ set: [true, 2, 0.6], fill: [false, 1, 0], slice: [false, 1, 1], join: [false, 0.5, 0.5] },
  ...{ encode: [false, 0, 0.5], decode: [true, 0, 0.5], toLowerCase: [false, 1, 1] },
};
/** An assumption: the ESP32 does these in software, in about 2000 instructions. */
const SLOW_MATHS = { sin: 40, cos: 40, hypot: 40, sqrt: 10 };

const RUNTIME = `
  let $steps = 0, $hidden = 0;
  const $bulk = (value, metered, hidden) => {
    const items = value?.length ?? 0;
    $steps += (metered * items) | 0;
    $hidden += (hidden * items) | 0;
    return value;
  };
  const $relay = (work) => ({
    [Symbol.iterator]() { return this; },
    next: () => (($steps += ${EACH.relay}), work.next()),
    return: (value) => work.return(value),
  });
  const meter = {
    get steps() { return $steps; },
    get hiddenSteps() { return $hidden; },
    reset() { $steps = $hidden = 0; },
  };`;

const isFunction = ({ type }) => type.includes("Function");
const isLoop = ({ type }) => type.startsWith("For") || type.endsWith("WhileStatement");

function childrenOf(node) {
  const hasName = node.type === "MemberExpression" ? "property" : "key";
  return Object.entries(node)
    .filter(([role]) => role !== "id" && role !== "label" && (role !== hasName || node.computed))
    .flatMap(([role, value]) => [value].flat().map((child) => [role, child]))
    .filter(([, child]) => typeof child?.type === "string");
}

/** Whether a child may run more or less often than its parent, and so needs a count of its own. */
function runsApart(parent, role, child) {
  if (child.type.endsWith("Statement") || child.type === "VariableDeclaration")
    return !["init", "left", "block", "finalizer"].includes(role) && parent.type !== "CatchClause";
  if (parent.type === "LogicalExpression") return role === "right";
  if (parent.type === "ConditionalExpression") return role !== "test";
  return parent.type === "PropertyDefinition" || (isLoop(parent) && (role === "test" || role === "update"));
}

/**
 * Returns the body of a function that gives `{ guest, meter }`. With `byFunction` it also adds each function's steps
 * to the object `$profile`, which the caller must supply.
 */
export function countingScript(source, byFunction = false) {
  const opening = new Map();
  const closing = new Map();
  /** What is wrapped later goes outside. */
  function wrap({ start, end }, before, after) {
    opening.set(start, before + (opening.get(start) ?? ""));
    closing.set(end, (closing.get(end) ?? "") + after);
  }

  function count(node, steps, name) {
    if (steps === 0) return;
    const code =
      `$steps+=${steps}` + (byFunction ? `,$profile["${name}"]=($profile["${name}"]??0)+${steps}` : "");
    if (node.type === "VariableDeclaration") wrap(node, `${code};`, "");
    else if (node.type.endsWith("Statement")) wrap(node, `{${code};`, "}");
    else wrap(node, `(${code},`, ")");
  }

  function chargeBuiltIn(node) {
    const { callee, arguments: [first] = [] } = node;
    const method = callee.property?.name;
    if (callee.object?.name === "Math" && Object.hasOwn(SLOW_MATHS, method))
      wrap(node, `($hidden+=${SLOW_MATHS[method]},`, ")");
    if (!Object.hasOwn(BULK, method)) return;
    const [isArgument, metered, hidden] = BULK[method];
    const target = isArgument ? first : node;
    if (target && target.type !== "SpreadElement" && !node.inChain)
      wrap(target, "$bulk(", `,${metered},${hidden})`);
  }

  /** Returns the steps that the node takes each time that it runs. */
  function visit(node, name, isCallback = false) {
    let steps = STEPS[node.type] ?? 0;
    if (isFunction(node)) {
      const own = node.id ? node.id.name : name;
      const entry = node.params.reduce((sum, each) => sum + EACH.parameter - 1 + visit(each, own), EACH.call);
      count(node.body, entry + visit(node.body, own) + (isCallback ? EACH.callback : 0), own);
      return steps;
    }
    if (node.type === "VariableDeclarator") {
      if (node.init?.type.startsWith("Class") || (node.init && isFunction(node.init))) name = node.id.name;
      if (node.id.type !== "Identifier") steps += visit(node.id, name) - (node.id.properties?.length ?? 0);
    }
    if (node.type === "MethodDefinition") name = `${name}.${node.key.name}`;
    if (node.type === "MemberExpression" && node.computed) steps++;
    if (node.type === "ArrayExpression") steps += EACH.item * node.elements.length;
    if (node.type === "AssignmentExpression")
      steps += node.operator === "=" ? -Number(node.left.type === "Identifier") : 2;
    const callsBack = CALLING_BACK.includes(node.callee?.property?.name);
    for (const [role, child] of childrenOf(node)) {
      // A wrapper would end the short cut of an optional chain.
      child.inChain = node.type === "ChainExpression" || (node.inChain && role !== "arguments");
      let own = visit(child, name, callsBack);
      if (isLoop(node) && role === "body") own += node.right ? EACH.iteration : EACH.loop;
      if (runsApart(node, role, child)) count(child, own, name);
      else steps += own;
      if (child.type === "SpreadElement" && node.type !== "ObjectExpression")
        wrap(child.argument, "$bulk(", `,${EACH.spreadItem},0)`);
    }
    if (node.delegate) wrap(node.argument, " $relay(", ")");
    if (node.type === "CallExpression") chargeBuiltIn(node);
    return steps;
  }

  visit(parseAst(source), "top");
  let counting = "";
  let from = 0;
  for (const at of [...new Set([...opening.keys(), ...closing.keys()])].sort((left, right) => left - right)) {
    counting += source.slice(from, at) + (closing.get(at) ?? "") + (opening.get(at) ?? "");
    from = at;
  }
  return `"use strict";${RUNTIME}\n${counting}${source.slice(from)}\nreturn { guest, meter };`;
}
