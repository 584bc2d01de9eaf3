"""The list of commands, and the one place where a failure becomes a line and an exit status."""

import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from shyre import __version__
from shyre.cli.asking import ask
from shyre.cli.converting import project, split
from shyre.cli.describing import analyze, info
from shyre.cli.guard import guarded
from shyre.cli.learning import fit
from shyre.cli.printing import notes_through, printable
from shyre.cli.reconstructing import reconstruct
from shyre.cli.sampling import sample
from shyre.cli.scoring import evaluate, report
from shyre.cli.viewing import plot, view
from shyre.errors import ShyreError
from shyre.progress import shown, tolerate_any_text
from shyre.system.process import hear_every_interrupt, interrupts_unmasked, start_and_end_quickly

_FAILED, _INTERRUPTED, _PIPE_CLOSED = 1, 130, 141

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
_COMMANDS = (
    fit,
    reconstruct,
    ask,
    sample,
    view,
    plot,
    project,
    evaluate,
    info,
    analyze,
    split,
    report,
)
for command in _COMMANDS:
    app.command(short_help=command.__doc__)(guarded(command))


def _print_version(asked: bool) -> None:
    if asked:
        print(f"shyre {__version__}")
        raise typer.Exit


@app.callback()
def _shyre(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Get the groups back from a pairwise graph.

    \b
    shyre reconstruct graph.txt -o groups.csv
    """


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    if arguments is None:
        start_and_end_quickly()
        hear_every_interrupt()
    tolerate_any_text()
    words = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    try:
        with interrupts_unmasked():
            return _run(list(words))
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return _INTERRUPTED
    except MemoryError:
        lists_cliques = words[0] in ("fit", "reconstruct", "ask", "sample", "analyze")
        advice = "; on a dense graph, a lower --clique-limit needs less" if lists_cliques else ""
        return _fail(f"out of memory{advice}")
    except (ShyreError, OSError) as error:
        if not isinstance(error.__cause__ or error, BrokenPipeError):
            return _fail(str(error))
        # The reader has had enough. Python would complain at exit of what is still unwritten.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except Exception as error:
        # Typer has its own copy of Click in some versions, so a usage error has no one class.
        if not hasattr(error, "format_message"):
            raise
        path = getattr(getattr(error, "ctx", None), "command_path", "shyre")
        return _fail(f"{error.format_message()} (see `{path} --help`)", status=2)


def _run(arguments: list[str]) -> int:
    group = typer.main.get_command(app)
    try:
        with shown(), notes_through(printable), group.make_context("shyre", arguments) as context:
            group.invoke(context)
    except typer.Exit as done:
        return done.exit_code
    finally:
        if sys.stdout:  # a closed pipe must show now, and not when Python exits
            sys.stdout.flush()
    return 0


def _fail(message: str, status: int = _FAILED) -> int:
    print(f"error: {printable(message)}", file=sys.stderr)
    return status
