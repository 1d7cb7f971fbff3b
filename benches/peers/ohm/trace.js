// Traces the arithmetic grammar on a file. Prints milliseconds and peak kilobytes.
import { readFileSync } from "node:fs";
import { grammar } from "ohm-js";

const arithmetic = grammar(`Arithmetic {
  sum = product ("+" product)*
  product = factor ("*" factor)*
  factor = "(" sum ")" -- brackets
         | digit+
}`);

/**
 * @param {string} input
 * @returns {number}
 */
function timeTrace(input) {
  const started = performance.now();
  arithmetic.trace(input);
  return performance.now() - started;
}

const input = readFileSync(process.argv[2], "utf8");
timeTrace(input.slice(0, input.length / 10));
const elapsed = timeTrace(input);
const peak = process.resourceUsage().maxRSS;
if (arithmetic.match(input).failed()) throw new Error("the input does not parse");
console.log(elapsed, peak);
