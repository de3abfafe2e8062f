//! Random `grammar!`s with `#[ast]` and `#[nodes]`, each with code that spells both kinds of tree.
//!
//! A rule is a struct or an enum. Its symbols are bound by few names, so that they repeat, and stand
//! under options, lists and choices.

use fastrand::Rng;
use std::collections::BTreeSet;

const RULES: [&str; 3] = ["a", "b", "c"];

struct Generator {
    rng: Rng,
    /// Each piece of sugar and each alternative opens with a literal of its own, so nothing conflicts.
    marks: usize,
}

/// Some symbols, and a function that writes a random text for them.
struct Piece {
    written: String,
    /// A Rust block that appends to `text`, given `rng` and `depth`.
    writer: String,
}

/// The names of a struct's fields.
type Fields = BTreeSet<String>;

/// A module for each of `count` grammars, and a list of them all.
pub fn modules(seed: u64, count: usize) -> String {
    let mut generator = Generator { rng: Rng::with_seed(seed), marks: 0 };
    let modules: String = (0..count)
        .map(|it| format!("mod d{it} {{ use super::*; {} }}\n", generator.module()))
        .collect();
    let list: String = (0..count).map(|it| format!("d{it}::SUBJECT, ")).collect();
    format!("{modules} const SUBJECTS: &[Subject] = &[{list}];\n")
}

impl Generator {
    fn module(&mut self) -> String {
        self.marks = 0;
        let mut rules = String::new();
        let mut code = String::new();
        for rule in RULES {
            let name = rule.to_uppercase();
            let is_enum = self.rng.bool();
            let mut alternatives = Vec::new();
            let mut structs = vec![Fields::new(); 2];
            // The first alternative has no rule, so a text can always end. That of `c` may be empty.
            for index in 0..3 {
                let label = usize::from(is_enum && index == 1);
                let mut piece =
                    self.sequence(&mut structs[label], index > 0, 2, rule == "c" && index == 0);
                // An empty child at the start of a node is the hard case for spans.
                if rule == "a" && index == 2 {
                    structs[label].insert("of_c".into());
                    piece.written.insert_str(0, "of_c:c ");
                    piece.writer.insert_str(0, "write_c(rng, depth + 1, text);");
                }
                if is_enum {
                    piece.written = format!("#[node({name}{label})] {}", piece.written);
                }
                alternatives.push(piece);
            }
            if is_enum {
                let open = self.mark();
                let written = format!("{} {rule} \")\"", open.written);
                let writer = format!(
                    "{} write_{rule}(rng, depth + 1, text); text.push_str(\") \");",
                    open.writer
                );
                alternatives.push(Piece { written, writer });
                code += &format!("spell_enum!({name}, {name}0, {name}1);");
                code += &spell_struct(&format!("{name}0"), &structs[0]);
                code += &spell_struct(&format!("{name}1"), &structs[1]);
            } else {
                code += &spell_struct(&name, &structs[0]);
            }
            let written: Vec<&str> = alternatives.iter().map(|it| it.written.as_str()).collect();
            rules += &format!("pub rule {rule} {{ {} }}\n", written.join(",\n"));
            code += &format!(
                "#[allow(dead_code)] fn write_{rule}(rng: &mut Rng, depth: usize, text: &mut String) {{ {} }}\n",
                choose(
                    &alternatives,
                    &format!("if depth > 3 {{ 0 }} else {{ rng.usize(..{}) }}", written.len())
                ),
            );
        }
        format!(
            "lr_macro::grammar! {{ #[ast(ast)] #[nodes(nodes)] pub grammar G; skip \" \";
                #[missing(\"\")] token WORD = r\"[x-z]\"; {rules} }}
            {code} pub const SUBJECT: Subject = subject!();"
        )
    }

    fn mark(&mut self) -> Piece {
        self.marks += 1;
        Piece {
            written: format!("\"{}\"", self.marks),
            writer: format!("text.push_str(\"{} \");", self.marks),
        }
    }

    /// A mark, some items and a closing mark. One that `can_be_empty` is a list of such instead.
    fn sequence(
        &mut self,
        fields: &mut Fields,
        has_rules: bool,
        depth: usize,
        can_be_empty: bool,
    ) -> Piece {
        let mut pieces = vec![self.mark(), self.symbol(fields, false)];
        for _ in 0..self.rng.usize(..3) {
            pieces.push(self.item(fields, has_rules, depth));
        }
        pieces.push(self.mark());
        let written = pieces.iter().map(|it| it.written.as_str()).collect::<Vec<_>>().join(" ");
        let piece = Piece { written, writer: pieces.iter().map(|it| it.writer.as_str()).collect() };
        if can_be_empty { repeated(&piece, "*", "..2") } else { piece }
    }

    fn item(&mut self, fields: &mut Fields, has_rules: bool, depth: usize) -> Piece {
        match self.rng.u8(..if depth == 0 { 1 } else { 6 }) {
            0 | 1 => {
                let (symbol, mark) = (self.symbol(fields, has_rules), self.mark());
                Piece {
                    written: format!("{} {}", symbol.written, mark.written),
                    writer: symbol.writer + &mark.writer,
                }
            }
            2 => {
                let options = [(); 2].map(|()| self.sequence(fields, has_rules, depth - 1, false));
                Piece {
                    written: format!("({} | {})", options[0].written, options[1].written),
                    writer: choose(&options, "rng.usize(..2)"),
                }
            }
            kind => {
                let (operator, counts) =
                    [("?", "..2"), ("*", "..3"), ("+", "1..3")][usize::from(kind - 3)];
                let piece =
                    repeated(&self.sequence(fields, has_rules, depth - 1, false), operator, counts);
                let mark = self.mark();
                Piece {
                    written: format!("{} {}", piece.written, mark.written),
                    writer: piece.writer + &mark.writer,
                }
            }
        }
    }

    fn symbol(&mut self, fields: &mut Fields, has_rules: bool) -> Piece {
        let rule = RULES.get(self.rng.usize(..4)).copied().filter(|_| has_rules);
        let name =
            rule.map_or_else(|| format!("word_{}", self.rng.u8(..2)), |it| format!("of_{it}"));
        fields.insert(name.clone());
        let word = "text.push_str([\"x \", \"y \", \"z \"][rng.usize(..3)]);".into();
        let writer = rule.map_or(word, |it| format!("write_{it}(rng, depth + 1, text);"));
        Piece { written: format!("{name}:{}", rule.unwrap_or("WORD")), writer }
    }
}

fn repeated(piece: &Piece, operator: &str, counts: &str) -> Piece {
    Piece {
        written: format!("({}){operator}", piece.written),
        writer: format!("for _ in 0..rng.usize({counts}) {{ {} }}", piece.writer),
    }
}

/// Code that writes the option whose number the code `choice` gives.
fn choose(options: &[Piece], choice: &str) -> String {
    let arms: String = options
        .iter()
        .enumerate()
        .map(|(index, it)| format!("{index} => {{ {} }}", it.writer))
        .collect();
    format!("let choice = {choice}; match choice {{ {arms} _ => unreachable!() }}")
}

fn spell_struct(name: &str, fields: &Fields) -> String {
    format!("spell_struct!({name}, {});\n", fields.iter().cloned().collect::<Vec<_>>().join(", "))
}
