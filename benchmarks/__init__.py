"""Speed and memory, each beside its peer. Run `make bench`; docs/performance.md has the method."""
