"""The experiment runner and its plots; docs/experiments.md is the manual."""
