"""``shyre sample``."""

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
def sample(
    output: Annotated[Path, output_option("FOLDER", "It gets a .txt for each hypergraph.")],
    reading: options.Reading,
    flags: dict[str, Any],
    n: Annotated[
        int, Option("-n", "--samples", min=1, max=10_000, metavar="N", help="How many to draw.")
    ] = 20,
    size_table: Annotated[
        Path | None, options.table_option("Write the number of groups of each size, with its range")
    ] = None,
    size_figure: Annotated[
        Path | None,
        Option(metavar="FIGURE", help="Draw that: .svg, .pdf or .png.", callback=options.as_output),
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Draw hypergraphs that project to a graph, and estimate statistics of its groups."""
    from shyre.results.samples import sample_paths

    request = Request.of(flags)
    sample_paths(output, n)  # refuses a wrong folder early
    if size_table is not None:
        files.check_output(size_table, "table")
    if size_figure is not None:
        from shyre.drawing.article import format_of, plot

        format_of(size_figure)
    reading = reading | options.time_flags(request.time, request.time_format, request.period)
    with request.prepared(request.load(), reading) as (model, graph, settings):
        samples = model.sample(graph, n, **settings)
    with stage("write"):
        samples.save(output)
        if size_table is not None:
            samples.save_sizes(size_table)
        if size_figure is not None:
            plot(samples, path=size_figure)
    facts: dict[str, Any] = {"samples": n, "weights_met": samples.weights_met}
    for name, estimate in samples.statistics().items():
        mean, low, high = (f"{v:,.0f}" if name == "groups" else f"{v:.3f}" for v in estimate)
        facts[name] = estimate._asdict() if as_json else f"{mean}  ({low} to {high})"
    if as_json:
        facts["sizes"] = {size: estimate._asdict() for size, estimate in samples.sizes().items()}
    print_written(facts | {"ranges_trusted": samples.trusted}, output, as_json)
