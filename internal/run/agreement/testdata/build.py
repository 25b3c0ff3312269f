"""Run `sphinx-build -W` on each folder that a line of input names, and answer with a line of JSON.

Sphinx is imported once, and each build runs in a fork, since extensions keep global state.
"""

import importlib
import json
import os
import sys
from pathlib import Path


def build(source: Path, builder: str) -> dict[str, object]:
    log = source.parent / "sphinx.log"
    child = os.fork()
    if child == 0:
        with log.open("w") as out:
            os.dup2(out.fileno(), 1)
            os.dup2(out.fileno(), 2)
        arguments = [
            "-W",
            "-q",
            "-N",
            "-b",
            builder,
            str(source),
            str(source.parent / "out"),
        ]
        status = importlib.import_module("sphinx.cmd.build").build_main(arguments)
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)
    _, status = os.waitpid(child, 0)
    return {"Fails": status != 0, "Log": log.read_text(errors="replace")}


def main() -> None:
    builtin = importlib.import_module("sphinx.application").builtin_extensions
    for module in (
        *builtin,
        "sphinx.cmd.build",
        "sphinx_needs.needs",
        "myst_parser.sphinx_ext.main",
    ):
        importlib.import_module(module)
    for line in sys.stdin:
        print(json.dumps(build(Path(line.rstrip("\n")), sys.argv[1])), flush=True)


if __name__ == "__main__":
    main()
