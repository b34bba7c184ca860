"""Turns the workflow's configuration into one `tdsdft plan` for each system."""

import json
import math
import re
import subprocess
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from snakemake_interface_common.exceptions import WorkflowError

CONFIG_KEYS = ("systems", "settings", "settings_file", "outdir")

# A plan's memory is good to about 20% and its time is rough. Under Slurm a job
# also holds two Snakemake processes.
MEMORY_MARGIN = 1.25
ENGINE_MB = 400
TIME_MARGIN = 3
START_MINUTES = 10


@dataclass(frozen=True)
class Stage:
    """What one job of a stage asks for."""

    key: str  # changes exactly when the stage's result would
    threads: int
    gpus: int
    memory_mb: int
    minutes: int


@dataclass(frozen=True)
class Plan:
    """The jobs of one system."""

    arguments: list[str]
    batches: dict[str, int]  # by goal
    stages: dict[str, Stage]


def load_plans(config: Mapping[str, Any]) -> dict[str, Plan]:
    """Plan every system, by the name of its folder. Bad settings stop here."""
    for key in config:
        if key not in CONFIG_KEYS:
            raise WorkflowError(
                f"Unknown configuration key {key!r}: the keys are {', '.join(CONFIG_KEYS)}. "
                'Give a setting of tdsdft under settings, as in settings="{TMAX: 5}".'
            )
    plans: dict[str, Plan] = {}
    for system in _systems(config):
        name = system.pop("name", None)
        arguments = _arguments(config, system)
        plan = _ask(arguments)
        # The name goes into wildcards and into Slurm's file names.
        name = re.sub(r"^[.-]|[^A-Za-z0-9_.+-]", "_", str(name or PurePath(plan["folder"]).name))
        if name in plans:
            raise WorkflowError(f"Two systems would share the folder {name}: give one of them a name.")
        stages = {stage: _stage(needs) for stage, needs in plan["stages"].items()}
        plans[name] = Plan(arguments, plan["batches"], stages)
    return plans


def _systems(config: Mapping[str, Any]) -> list[dict[str, Any]]:
    systems = config.get("systems")
    if isinstance(systems, str):
        systems = [name.strip() for name in systems.split(",") if name.strip()]
    if not systems or not isinstance(systems, list):
        raise WorkflowError("Give a list of systems, as in --config systems=SiH4,Si5H12, or a --configfile.")
    return [dict(s) if isinstance(s, Mapping) else {"SYS": s} for s in systems]


def _arguments(config: Mapping[str, Any], system: Mapping[str, Any]) -> list[str]:
    shared = config.get("settings") or {}
    if not isinstance(shared, Mapping):
        raise WorkflowError('settings must map names to values, as in settings="{TMAX: 5}".')
    arguments = ["--config", str(config["settings_file"])] if config.get("settings_file") else []
    settings = {str(name).upper(): value for name, value in [*shared.items(), *system.items()]}
    if "OUT" in settings:
        raise WorkflowError("The workflow chooses OUT: set outdir, and a system's name, instead.")
    settings["OUT"] = None  # an empty value overrides the settings file with the default
    for name, value in settings.items():
        arguments += ["--set", f"{name}={'' if value is None else value}"]
    return arguments


def _ask(arguments: list[str]) -> Any:
    command = ["tdsdft", "plan", "--json", "--no-limit", *arguments]
    try:
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    except FileNotFoundError:
        raise WorkflowError("tdsdft is not on PATH: install it, or add its bin folder to PATH.") from None
    if done.returncode != 0:
        raise WorkflowError(done.stderr.strip())
    return json.loads(done.stdout)


def _stage(needs: Mapping[str, Any]) -> Stage:
    return Stage(
        key=needs["key"],
        threads=needs["threads"],
        gpus=needs["gpus"],
        memory_mb=math.ceil(MEMORY_MARGIN * needs["memory_mb"]) + ENGINE_MB,
        minutes=math.ceil(TIME_MARGIN * needs["seconds"] / 60) + START_MINUTES,
    )
