"""A training run: ``train.py`` in a checkout, ``shyre-train`` once installed."""


def main() -> None:
    """Run Hydra on the command line's overrides."""
    from shyre.run.entry import launch

    launch()
