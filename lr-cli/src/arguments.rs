//! The command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use lr_core::automaton::Method;
use lr_notation::format::Format;
use lr_notation::lalrpop::Version;
use lr_syntax::cfg::Setting;
use lr_theory::transform::Transformation;
use std::path::{Path, PathBuf};

/// See, debug, convert and learn grammars, with the engine of the grammar! macro.
///
/// FILE is Rust with a grammar! in it (.rs), yacc or Bison (.y, .yy, .ypp), LALRPOP (.lalrpop),
/// EBNF (.ebnf), or textbook notation such as `E -> E + T | T` (anything else). The exit status is 0,
/// 1 for a faulty grammar or rejected input, and 2 for wrong usage or an unreadable file.
#[derive(Parser)]
#[command(
    name = "lr",
    version,
    after_help = "Examples:
  lr play
  lr check src/parser.rs
  lr table sums.bnf --method slr
  lr parse sums.bnf --input 'id+id*id' --trace
  lr convert gram.y --to rust > src/gram.rs
  lr report gram.y -o gram.html"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Shows the grammar's size and warnings, and explains each conflict
    #[command(
        after_help = "Examples:\n  lr check src/parser.rs --resolved\n  lr check gram.y --method lalr --brief --json"
    )]
    Check(Check),
    /// Shows nullable, FIRST and FOLLOW
    #[command(after_help = "Example:\n  lr sets sums.bnf -k 2")]
    Sets(Lookahead),
    /// Shows the item sets and GOTO
    #[command(
        after_help = "Examples:\n  lr states sums.bnf --method lr0 --steps\n  lr states sums.bnf --format dot | dot -Tsvg > sums.svg"
    )]
    States(States),
    /// Shows the control table
    #[command(
        after_help = "Examples:\n  lr table sums.bnf --method slr --format markdown\n  lr table list.bnf --method ll -k 2"
    )]
    Table(Table),
    /// Parses an input, and shows the verdict and the productions used
    #[command(
        after_help = "Examples:\n  lr parse sums.bnf --input 'id+id*id' --trace --tree\n  lr parse src/json.rs --file data/*.json\n  lr parse src/lua.rs --file a.lua --tree --labels"
    )]
    Parse(Parse),
    /// Tells which classes the grammar is in, with a witness for each "no"
    #[command(after_help = "Example:\n  lr classify sums.bnf -k 2")]
    Classify(Lookahead),
    /// Prints the grammar after each STEP in turn
    #[command(after_help = "Example:\n  lr transform sums.bnf left-recursion left-factor --steps")]
    Transform(Transform),
    /// Shows the finite automata of a regular grammar, a regex, or a grammar!'s lexer
    #[command(
        after_help = "Examples:\n  lr dfa binary.bnf --nfa --input 0110\n  lr dfa --regex '(a|b)*abb' --format dot"
    )]
    Dfa(Dfa),
    /// Prints the same grammar in another notation, with its precedence; only LALRPOP's actions are kept
    #[command(
        after_help = "Examples:\n  lr convert gram.y --to rust > src/gram.rs\n  lr convert src/calc.lalrpop --to rust --lalrpop-api 0.23 > src/calc.rs"
    )]
    Convert(Convert),
    /// Prints the types that #[ast] derives, as Rust
    #[command(after_help = "Example:\n  lr ast src/lib.rs > src/ast.rs")]
    Ast(Source),
    /// Prints sentences of the grammar
    #[command(
        after_help = "Examples:\n  lr generate sums.bnf -n 5 --seed 7\n  lr generate src/parser.rs --cover"
    )]
    Generate(Generate),
    /// Writes one HTML page with diagrams, states, table, conflicts and a parse to step through
    #[command(after_help = "Example:\n  lr report sums.bnf -o sums.html --input 'id+id'")]
    Report(Report),
    /// Opens a page on which a grammar and an input are analysed as you type
    #[command(after_help = "Examples:\n  lr play\n  lr play src/parser.rs")]
    Play(Play),
    /// Prints a script that completes lr's arguments in a shell
    #[command(
        after_help = "Example:\n  lr completions bash > ~/.local/share/bash-completion/completions/lr"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// A grammar file.
#[derive(Args)]
pub struct Source {
    /// The grammar, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Reading {
    /// The grammar's notation [default: by its extension]
    #[arg(long, value_name = "FORMAT", help_heading = "Reading the file")]
    pub from: Option<Format>,
    /// The grammar! to take from a Rust file that has several
    #[arg(long, value_name = "NAME", help_heading = "Reading the file")]
    pub grammar: Option<String>,
    /// Sets an option for #[cfg], as rustc does: `test`, or `feature="x"`
    #[arg(long, value_name = "SPEC", help_heading = "Reading the file")]
    pub cfg: Vec<Setting>,
    /// The encoding of files that are not Unicode, such as windows-1251
    #[arg(long, value_name = "LABEL", help_heading = "Reading the file")]
    pub encoding: Option<String>,
}

#[derive(Args)]
pub struct LrMethod {
    /// How to build the automaton [default: the grammar's own, else ielr]
    #[arg(long, value_parser = named(Method::ALL, Method::name))]
    pub method: Option<Method>,
}

/// A way to build a parser.
#[derive(Clone, Copy, PartialEq)]
pub enum Technique {
    Lr(Method),
    Ll,
    Pushdown,
    Occurrences,
}

impl Technique {
    pub fn name(self) -> &'static str {
        match self {
            Self::Lr(method) => method.name(),
            Self::Ll => "ll",
            Self::Pushdown => "pda",
            Self::Occurrences => "occurrences",
        }
    }
}

#[derive(Args)]
pub struct AnyMethod {
    /// How to build the parser [default: the grammar's own, else ielr]
    #[arg(long, value_parser = named(Method::ALL.map(Technique::Lr).into_iter().chain([Technique::Ll, Technique::Pushdown, Technique::Occurrences]), Technique::name))]
    pub method: Option<Technique>,
    #[command(flatten)]
    pub k: K,
    /// The entry to start from [default: the first]
    #[arg(long, value_name = "RULE")]
    pub entry: Option<String>,
}

#[derive(Args)]
pub struct K {
    /// The number of tokens of lookahead, for LL
    #[arg(short, value_name = "N", default_value_t = 1, value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..=lr_theory::limits::K as u64))]
    pub k: usize,
}

/// Parses one of `values` by its name.
fn named<T: Copy + Send + Sync + 'static>(
    values: impl IntoIterator<Item = T>,
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let values: Vec<T> = values.into_iter().collect();
    let names = PossibleValuesParser::new(values.iter().map(|&value| name(value)));
    names.try_map(move |given| {
        values.iter().copied().find(|&value| name(value) == given).ok_or("unknown name")
    })
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub method: LrMethod,
    /// Counts conflicts without searching for examples
    #[arg(long)]
    pub brief: bool,
    /// Lists what precedence settled
    #[arg(long)]
    pub resolved: bool,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Lookahead {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub k: K,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum GraphFormat {
    Text,
    Dot,
}

#[derive(Args)]
pub struct States {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub method: LrMethod,
    /// Shows CLOSURE and GOTO being worked
    #[arg(long, conflicts_with_all = ["json"])]
    pub steps: bool,
    /// The notation of the output
    #[arg(long, default_value = "text", conflicts_with = "json")]
    pub format: GraphFormat,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum TableFormat {
    Text,
    Markdown,
    Csv,
}

#[derive(Args)]
pub struct Table {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub method: AnyMethod,
    /// The notation of the output
    #[arg(long, default_value = "text", conflicts_with = "json")]
    pub format: TableFormat,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("what").required(true).args(["input", "input_file"]))]
pub struct Parse {
    #[command(flatten)]
    pub source: Source,
    /// The text to parse
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub input: Option<String>,
    /// A file to parse, or - for standard input; it may be given several times
    #[arg(long = "file", value_name = "PATH")]
    input_file: Vec<PathBuf>,
    /// More files to parse, as in `--file tests/*.lua`
    #[arg(value_name = "PATH", requires = "input_file", conflicts_with = "input")]
    more_files: Vec<PathBuf>,
    #[command(flatten)]
    pub method: AnyMethod,
    /// Shows each configuration
    #[arg(long)]
    pub trace: bool,
    /// Shows the tree
    #[arg(long)]
    pub tree: bool,
    /// Shows the tree with its labels and bindings, as `Tree::labelled` does
    #[arg(long, requires = "tree")]
    pub labels: bool,
    /// Goes on after errors, and shows each with its repair
    #[arg(long, conflicts_with = "trace")]
    pub recover: bool,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
}

impl Parse {
    /// The files to parse.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.input_file.iter().chain(&self.more_files).map(PathBuf::as_path)
    }
}

#[derive(Args)]
pub struct Transform {
    #[command(flatten)]
    pub source: Source,
    /// The transformations, in order
    #[arg(required = true, value_name = "STEP", value_parser = named(Transformation::ALL, Transformation::name))]
    pub transformations: Vec<Transformation>,
    /// Shows the working sets, and the grammar after each step
    #[arg(long)]
    pub steps: bool,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("what").required(true).args(["file", "regex"]))]
pub struct Dfa {
    /// A right- or left-linear grammar, or a Rust file for its lexer
    pub file: Option<PathBuf>,
    /// A regex, in the syntax of the regex crate
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    pub regex: Option<String>,
    /// Shows the NFA too; with --format dot, draws it in place of the DFA
    #[arg(long)]
    pub nfa: bool,
    /// Runs the minimal DFA on this text
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub input: Option<String>,
    /// The notation of the output
    #[arg(long, default_value = "text", conflicts_with = "json")]
    pub format: GraphFormat,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub source: Source,
    /// The notation of the output
    #[arg(long, value_name = "FORMAT")]
    pub to: Format,
    /// Adds LALRPOP's API to a converted .lalrpop file, for this version of lalrpop-util: 0.19 to 0.23
    #[arg(long, value_name = "VERSION")]
    pub lalrpop_api: Option<Version>,
    #[command(flatten)]
    pub method: LrMethod,
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub source: Source,
    /// The number of sentences
    #[arg(short, value_name = "N", default_value_t = 10, conflicts_with = "cover")]
    pub n: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// Prints a few sentences that use every production
    #[arg(long)]
    pub cover: bool,
    /// The entry to start from [default: the first]
    #[arg(long, value_name = "RULE")]
    pub entry: Option<String>,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Report {
    #[command(flatten)]
    pub source: Source,
    /// The page to write, or - for standard output
    #[arg(short, long, value_name = "OUT.html")]
    pub output: PathBuf,
    /// A text whose parse is to be stepped through
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub input: Option<String>,
    /// The entry to parse it from [default: the first]
    #[arg(long, value_name = "RULE")]
    pub entry: Option<String>,
    #[command(flatten)]
    pub method: LrMethod,
}

#[derive(Args)]
pub struct Play {
    /// A grammar to follow as it changes on disk; it is never written
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}
