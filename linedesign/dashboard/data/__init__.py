"""The pages on which a project's data is started, imported and set."""
