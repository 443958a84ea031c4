"""Run the command line as ``python -m closecall``."""

from closecall.cli.app import main

main()
