"""The ``shyre`` command. Each command imports the library when it runs, so help is instant."""

from shyre.cli.app import main

__all__ = ["main"]
