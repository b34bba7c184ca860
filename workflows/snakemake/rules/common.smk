"""Functions that give a rule its share of a system's plan."""

from pathlib import Path


def planned(stage, quantity):
    return lambda wildcards: getattr(PLANS[wildcards.system].stages[stage], quantity)


def per_attempt(stage, quantity):
    """A job that the queue killed gets more on its next attempt."""
    return lambda wildcards, attempt: attempt * planned(stage, quantity)(wildcards)


def arguments(wildcards, output):
    """All settings, and the run's folder.

    Snakemake does not track a parameter that is derived from `output`. That is
    wanted: a rule tracks its `key`, which covers only the settings it depends on.
    """
    return [*PLANS[wildcards.system].arguments, "--out", str(Path(output[0]).parent)]


def batch_files(prefix, goal):
    return lambda wildcards: expand(
        RUN + "/{prefix}-{batch:03d}.arrow",
        system=wildcards.system,
        prefix=prefix,
        batch=range(PLANS[wildcards.system].batches[goal]),
    )
