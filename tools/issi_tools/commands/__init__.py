"""One module per subcommand.

A module's docstring is its help. It defines `configure(parser)` and `run(args)`, which returns the
exit code, and imports heavy libraries inside `run` so that `--help` stays quick.
"""
