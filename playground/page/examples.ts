import comprehensions from "../../examples/comprehensions.l0";
import hanoi from "../../examples/hanoi.spl";
import primes from "../../examples/primes.spl";
import queens from "../../examples/queens.spiral";
import sieve from "../../examples/sieve.splb";
import sort from "../../examples/sort.spl";
import stack from "../../examples/stack.spl";
import calculus from "../examples/calculus.spiral";
import machine from "../examples/machine.l0";
import mistake from "../examples/mistake.ssm";
import reverse from "../examples/reverse.spl";
import sum from "../examples/sum.ssm";
import type { Draft } from "./draft";

/** By title. The page opens on the first. */
export const EXAMPLES: Record<string, Partial<Draft>> = {
  "SPL: sorting any type": { text: sort },
  "SPL: reversing the input": { text: reverse, input: "3\n1\n4\n0\n" },
  "SPL: primes": { text: primes },
  "SPL: towers of Hanoi": { text: hanoi },
  "&SPL: a class": { text: stack, language: "andspl" },
  "Splb: a sieve": { text: sieve, language: "splb" },
  "Spiral: queens": { text: queens, language: "spiral" },
  "Spiral: derivatives": { text: calculus, language: "spiral" },
  "lang0: a compiler": { text: machine, language: "lang0" },
  "lang0: a macro": { text: comprehensions, language: "lang0" },
  "SSM: summing a list": { text: sum, language: "ssm" },
  "SSM: a mistake to find": { text: mistake, language: "ssm", sanitize: true },
};
