// Given no message, Node 20's `assert.ok` parses the caller's file for one. Under tsx it looks in the wrong place, and
// that can take minutes.
const assert = require("node:assert/strict");

assert.ok = function ok(value, message = "expected a true value") {
  if (value) return;
  if (message instanceof Error) throw message;
  throw new assert.AssertionError({
    message,
    actual: value,
    expected: true,
    operator: "==",
    stackStartFn: ok,
  });
};
