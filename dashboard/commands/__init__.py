"""The commands of `shopfront`, each a module with `run(arguments) -> exit status`."""
