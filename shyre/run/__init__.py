"""A training run: ``train.py`` in a checkout, ``shyre-train`` once installed."""

from shyre.system.process import hear_every_interrupt, start_and_end_quickly


def main() -> None:
    """Run Hydra on the command line's overrides."""
    start_and_end_quickly()
    hear_every_interrupt()
    from shyre.run.entry import launch

    launch()
