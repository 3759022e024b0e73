"""The mechanics behind the diagrams, without any drawing."""
