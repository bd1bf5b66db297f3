"""Does what a page of the docs says, in the current folder: run_page.py PAGE [KIND OF BLOCK]...

A block after "`NAME`:" is saved under that name. Blocks of the given kinds, `console` or `pycon`,
are run, and must print what the page shows.
"""

import doctest
import re
import subprocess
import sys
from pathlib import Path

BLOCK = re.compile(r"(?:`([\w.]+)`:\n\n)?^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_console(text: str) -> None:
    for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, _, shown = step.partition("\n")
        shell = ["bash", "-o", "pipefail", "-c", command]
        done = subprocess.run(shell, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
        if (done.returncode, done.stdout.decode()) != (0, shown):
            sys.exit(f"$ {command}\nended with {done.returncode}, after:\n{done.stdout.decode()}")


def run_python(text: str) -> None:
    test = doctest.DocTestParser().get_doctest(text, {}, "the page", None, 0)
    if doctest.DocTestRunner(verbose=False).run(test).failed:
        sys.exit(1)


def main(page: str, *kinds: str) -> None:
    blocks = BLOCK.findall(Path(page).read_text(encoding="utf-8"))
    if missing := set(kinds) - {kind for _, kind, _ in blocks}:
        sys.exit(f"{page} has no block of {missing}")
    for name, kind, text in blocks:
        if name:
            Path(name).write_text(text, encoding="utf-8")
        elif kind in kinds:
            {"console": run_console, "pycon": run_python}[kind](text)
    print(f"{Path(page).name} works as written")


if __name__ == "__main__":
    main(*sys.argv[1:])
