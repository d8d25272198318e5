"""Projects, with their tasks and photos."""
