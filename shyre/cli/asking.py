"""``shyre ask``."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from shyre import files
from shyre.cli import options
from shyre.cli.options import output_option, reads_a_file, with_flags
from shyre.cli.printing import print_written
from shyre.cli.queries import Request
from shyre.cli.reconstructing import reconstruct
from shyre.progress import stage


@reads_a_file
@partial(with_flags, together="flags", lender=reconstruct, names=Request.__annotations__)
def ask(
    output: Annotated[Path, output_option("TABLE", "The table to fill in: .csv or .tsv.")],
    reading: options.Reading,
    flags: dict[str, Any],
    n: Annotated[
        int, Option("-n", "--questions", min=1, max=100_000, metavar="N", help="How many to ask.")
    ] = 50,
    as_json: options.AsJson = False,
) -> None:
    """Write the groups that are most worth checking, as a table for --answers."""
    request = Request.of(flags)
    files.check_output(output, "table")
    reading = reading | options.time_flags(request.time, request.time_format, request.period)
    with request.prepared(request.load(), reading) as (model, graph, settings):
        questions = model.ask(graph, n, **settings)
    with stage("write"):
        questions.save(output)
    print_written({"questions": len(questions)}, output, as_json)
