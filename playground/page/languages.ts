// The languages, and enough of their tokens to colour them. Only the compiler judges a program.

import { StreamLanguage, type StringStream } from "@codemirror/language";

export interface Language {
  title: string;
  extension: string;
  mode: StreamLanguage<State>;
}

/** How many block comments are open. */
type State = { depth: number };

/** A pattern, and the name of the highlighting tag for what it matches. */
type Rule = [RegExp, string | null];

const STRING: Rule = [/^"(?:\\.|[^"\\])*"?/, "string"];
const CHARACTER: Rule = [/^'(?:\\[^']+|\\'|[^\\])'/u, "string"];
const NUMBER: Rule = [/^\d[\w.]*/, "number"];
const NAME: Rule = [/^[\p{L}_$][\p{L}\d_$]*'*/u, null];

const SPL: Rule[] = [
  CHARACTER,
  NUMBER,
  [/^(?:if|else|while|return|var|class|new|delete|let|in|skip|#include)\b/, "keyword"],
  [/^(?:True|False|true|false|null)\b/, "number"],
  [/^(?:Int|Bool|Char|Void|int|bool|unit)\b/, "typeName"],
  NAME,
];

const LANG0: Rule[] = [
  STRING,
  NUMBER,
  [/^(?:define|function|macro|if|else|fun|let|in|return)\b/, "keyword"],
  [/^(?:'\w+|[`\\])/, "typeName"],
  NAME,
];

const SPIRAL: Rule[] = [
  STRING,
  CHARACTER,
  [/^-?\d[^\s()]*|^(?:true|false|null)(?![^\s()])/, "number"],
  [
    /^(?:and|begin|cond|do|export|extern|fun|if|import|lambda|let|module|or|program|unless|var|when)(?![^\s()])/,
    "keyword",
  ],
  [/^[^\s()";]+/, null],
];

const SSM: Rule[] = [
  STRING,
  [/^\/\/.*/, "comment"],
  [/^[^\s:;]+:/, "typeName"],
  [/^-?\d\w*/, "number"],
  [
    /^(?:add|ajs|and|annote|br[aft]|bsr|div|eq|[gl][et]|halt|jsr|(?:ld|st)m?[ahls]|ld[als]a|ldc|ldrr?|link|mod|mul|neg?|nop|not|x?or|ret|str|sub|swpr{0,2}|trap|unlink)\b/i,
    "keyword",
  ],
  NAME,
];

const spl = mode("//", [STRING, ...SPL], "nested");

/** By the keyword of `--lang`. */
export const LANGUAGES: Record<string, Language> = {
  spl: { title: "SPL", extension: "spl", mode: spl },
  myspl: {
    title: "MySPL",
    extension: "spl",
    mode: mode("//", [[/^"[^"]*"?/, "string"], ...SPL], "nested"),
  },
  andspl: { title: "&SPL", extension: "spl", mode: mode("//", [STRING, ...SPL], "flat") },
  splb: { title: "Splb", extension: "splb", mode: spl },
  spiral: { title: "Spiral", extension: "spiral", mode: mode(";", SPIRAL) },
  lang0: { title: "lang0", extension: "l0", mode: mode("//", LANG0, "nested") },
  ssm: { title: "SSM assembly", extension: "ssm", mode: mode(";", SSM) },
};

function mode(lineComment: string, rules: Rule[], blockComments?: "nested" | "flat") {
  const token = (stream: StringStream, state: State): string | null => {
    const mayOpen = blockComments === "nested" || (blockComments && state.depth === 0);
    if (mayOpen && stream.match("/*")) state.depth++;
    else if (state.depth > 0 && stream.match("*/")) state.depth--;
    else if (state.depth > 0) stream.next();
    else if (stream.match(lineComment)) stream.skipToEnd();
    else {
      const rule = rules.find(([pattern]) => stream.match(pattern));
      if (!rule) stream.next();
      return rule?.[1] ?? null;
    }
    return "comment";
  };
  return StreamLanguage.define<State>({
    startState: () => ({ depth: 0 }),
    token,
    languageData: {
      commentTokens: { line: lineComment },
      closeBrackets: { brackets: ["(", "[", "{", '"'] },
    },
  });
}
