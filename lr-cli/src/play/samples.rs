//! The grammars that the page offers.

use serde_json::{Value, json};

pub fn all() -> Value {
    let samples = [
        ("Sums and products", include_str!("samples/sums.bnf"), "id + id * id"),
        ("An ambiguous grammar", include_str!("samples/ambiguous.bnf"), "id + id * id"),
        (
            "The dangling else",
            include_str!("samples/dangling-else.bnf"),
            "if c then if c then go else go",
        ),
        ("LR(1), but not LALR", include_str!("samples/not-lalr.bnf"), "b c d"),
        ("A calculator, in yacc", include_str!("samples/calculator.y"), "- NUM * (NUM + NUM)"),
        ("Nested lists, in EBNF", include_str!("samples/lists.ebnf"), "[1, [x, 23] 4]"),
        (
            "LOGICAL, in grammar!",
            include_str!("samples/logical.txt"),
            "VAR a, b: LOGICAL;\nBEGIN\n  READ(a);\n  b = NOT a OR 0\n  WRITE(b);\nEND",
        ),
        ("Blank", "", ""),
    ];
    samples
        .iter()
        .map(|(name, grammar, input)| json!({"name": name, "grammar": grammar, "input": input}))
        .collect()
}
