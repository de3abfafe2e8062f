#!/usr/bin/env python3
"""build_costs.py [PEER...]: build time, dependency count and binary size, as a tab-separated table.

Works on a temporary copy of the project. Times are user+sys seconds of `cargo build -j1`
in the dev profile, as `minimum (maximum)` over interleaved rounds.
"""
import resource
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

ROUNDS = 3
PEERS = sys.argv[1:] or ["ours", "lalrpop-builtin", "rusty-lr", "pomelo", "peg", "hand"]
MAIN = """fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    std::hint::black_box(%s(&text));
}
"""


def cargo(root: Path, *args: str) -> str:
    command = ["cargo", *args, "--offline", "--quiet"]
    return subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE, text=True).stdout


def build_seconds(root: Path, peer: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    cargo(root, "build", "-j1", "-p", f"peer-{peer}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def edit_seconds(root: Path, peer: str) -> float:
    """The rebuild after changing one action of the MINI grammar."""
    (grammar,) = (root / "peers" / peer / "src").glob("mini.*")
    original = grammar.read_text()
    assert original.count("Stmt::Break") == 1
    grammar.write_text(original.replace("Stmt::Break", "Stmt::Return(None)"))
    seconds = build_seconds(root, peer)
    grammar.write_text(original)
    return seconds


def crates(root: Path, peer: str) -> int:
    tree = cargo(root, "tree", "-p", f"peer-{peer}", "-e", "normal,build", "--prefix", "none")
    own = len({line.split()[0] for line in tree.splitlines() if str(root) in line})
    return len({tuple(line.split()[:2]) for line in tree.splitlines()}) - own


def stripped_size(root: Path, peer: str, function: str) -> int:
    examples = root / "peers" / peer / "examples"
    examples.mkdir(exist_ok=True)
    (examples / "size.rs").write_text(MAIN % function)
    cargo(root, "build", "-j1", "--release", "-p", f"peer-{peer}", "--example", "size")
    subprocess.run(["strip", "-o", "size", "target/release/examples/size"], cwd=root, check=True)
    return (root / "size").stat().st_size


PROJECT = Path(__file__).resolve().parents[2]
known = sorted({path.parents[1].name for path in PROJECT.glob("benches/peers/*/src/mini.*")})
if unknown := [peer for peer in PEERS if peer not in known]:
    print(f"there is no peer `{unknown[0]}` with all three grammars; choose among {', '.join(known)}", file=sys.stderr)
    sys.exit(2)

with tempfile.TemporaryDirectory() as temporary:
    project = Path(temporary).resolve() / "project"
    shutil.copytree(PROJECT, project, ignore=shutil.ignore_patterns("target", ".git"))
    root = project / "benches"
    times: dict[str, dict[str, list[float]]] = {peer: defaultdict(list) for peer in PEERS}
    for _ in range(ROUNDS):
        for peer in PEERS:
            shutil.rmtree(root / "target", ignore_errors=True)
            times[peer]["clean"].append(build_seconds(root, peer))
            times[peer]["edit"].append(edit_seconds(root, peer))
    empty = stripped_size(root, PEERS[0], "Some")
    print(f"the empty binary has {empty} bytes", file=sys.stderr)
    print("peer\tcrates\tclean s\tedit s\tJSON bytes")
    for peer in PEERS:
        size = stripped_size(root, peer, f"peer_{peer.replace('-', '_')}::json") - empty
        spans = (f"{min(runs):.2f} ({max(runs):.2f})" for runs in times[peer].values())
        print(peer, crates(root, peer), *spans, size, sep="\t", flush=True)
