"""Snakemake and Nextflow give Make's bytes, rerun only what changed, and survive a killed job."""

import json
import subprocess

import pytest
from conftest import GEOMETRY, SETTINGS, SYSTEMS

each_engine = pytest.mark.parametrize("engine", ["snakemake", "nextflow"])


def assert_same(folder, by_make, names, files):
    for name in names:
        for file in files:
            assert (folder.path / "results" / name / file).read_bytes() == (by_make / name / file).read_bytes()


@each_engine
def test_results_equal_those_of_make(engine, folder, by_make):
    folder.launch(engine, {"systems": list(SYSTEMS.values()), "settings": SETTINGS}, goals=("spectrum", "rpa"))
    assert_same(folder, by_make, SYSTEMS, ("spectrum.csv", "rpa.json", "ground.h5", "signal-000.arrow"))
    # H2 has one occupied state, so its spectrum needs one batch.
    assert folder.stages() == {"ground": 2, "project": 4, "propagate": 3, "rpa": 4, "analyze": 4}


@each_engine
def test_a_change_reruns_only_what_depends_on_it(engine, folder):
    settings = dict(SETTINGS)

    def stages_after(**changes):
        settings.update(changes)
        (folder.path / "mine.toml").write_text("".join(f"{name} = {value}\n" for name, value in settings.items()))
        folder.launch(engine, {"systems": ["SiH4", GEOMETRY], "settings_file": "mine.toml"})
        return folder.stages()

    stages_after()
    assert stages_after(WINDOW=0.05, THREADS=2) == {"analyze": 2}
    assert stages_after(BATCHES=3) == {"project": 1, "propagate": 1, "analyze": 2}
    assert stages_after(SEED=2, BATCHES=1) == {"project": 1, "propagate": 1, "analyze": 2}
    folder.write_geometry(0.8)
    assert stages_after() == {"ground": 1, "project": 1, "propagate": 1, "analyze": 1}


@each_engine
@pytest.mark.parametrize(
    ("config", "phrase"),
    [
        ({"systems": ["SiH4"], "settings": {"TMAXX": 1}}, "did you mean TMAX"),
        ({"systems": ["SiH4"], "TMAX": 1}, "under settings|--settings.TMAX"),
        ({"systems": ["SiH4", {"SYS": "SiH4", "XC": "pbe"}]}, "share the folder SiH4"),
    ],
    ids=["setting", "key", "folder"],
)
def test_bad_input_starts_no_job(engine, config, phrase, folder):
    output = folder.launch(engine, config, succeeds=False)
    assert any(words in output for words in phrase.split("|")), output
    assert not folder.jobs()


@each_engine
def test_slurm_job_is_killed_and_resumes(engine, folder, by_make, cluster):
    folder.env["SLURM_CONF"] = str(cluster)
    folder.env["PATH"] = f"{cluster.with_name('bin')}:{folder.env['PATH']}"
    (folder.path / "kill").touch()
    folder.launch(engine, {"systems": ["SiH4"], "settings": SETTINGS}, slurm=True)
    assert_same(folder, by_make, ["SiH4"], ["spectrum.csv"])
    assert folder.stages() == {"ground": 1, "project": 2, "propagate": 3, "analyze": 1}
    assert "resuming from step" in folder.read("messages")

    plan = json.loads(folder.run("tdsdft", "plan", "--json", "SiH4", *(f"{k}={v}" for k, v in SETTINGS.items())))
    for stage, job in folder.jobs():
        cpus, memory = folder.run("squeue", "-h", "--states=all", f"--jobs={job}", "--format=%C %m").split()
        needs, megabytes = plan["stages"][stage], float(memory[:-1]) * {"M": 1, "G": 1024}[memory[-1]]
        assert int(cpus) == needs["threads"]
        assert needs["memory_mb"] < megabytes < 3 * needs["memory_mb"] + 1000  # margins, doubled on a retry


def test_cluster_listens_on_loopback_only(cluster):
    sockets = subprocess.run(["ss", "-Hltnp"], capture_output=True, text=True, check=True).stdout.splitlines()
    for daemon in ("slurmctld", "slurmd"):
        pid = cluster.with_name(f"{daemon}.pid").read_text().strip()
        addresses = [line.split()[3] for line in sockets if f"pid={pid}," in line]
        assert addresses
        assert all(address.startswith("127.") for address in addresses)
