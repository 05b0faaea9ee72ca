"""Tools for those who add a protocol or a workload."""
