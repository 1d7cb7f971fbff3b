// Traces the arithmetic grammar on a file. Prints the milliseconds of the first run, the median of
// three later ones, and the peak kilobytes of the first.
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
const first = timeTrace(input);
const peak = process.resourceUsage().maxRSS;
const [, later] = [input, input, input].map(timeTrace).toSorted((one, other) => one - other);
if (arithmetic.match(input).failed()) throw new Error("the input does not parse");
console.log(first, later, peak);
