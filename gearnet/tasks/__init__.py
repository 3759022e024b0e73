"""Long work: how it shows its progress, and how it is shared between processes."""
