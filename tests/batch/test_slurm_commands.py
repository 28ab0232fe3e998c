"""What reaches Slurm's commands. Several clusters need a database, so scripts stand in for them."""

import os

import pytest

from batches import findings, report_of, run, write_models

BATCH = ["m", "--slurm", "--out", "out"]

# The job exists on the cluster "far" alone, and runs only once squeue has shown it there.
COMMANDS = {
    "scontrol": 'echo "MaxArraySize = 1"',
    "scancel": "",
    "sbatch": '''
        while [ "${1#--job-name=}" = "$1" ]; do shift; done
        shift
        printf '%s\\0' "$@" >"$STATE/job"''',
    "squeue": '''
        case "$*" in *--clusters=*far*) echo "CLUSTER: far" ;; *) exit 0 ;; esac
        [ -e "$STATE/job" ] && [ -z "$SQUEUE_STATES" ] || exit 0
        echo 7_0
        SLURM_ARRAY_TASK_ID=0 xargs -0 sh <"$STATE/job"
        rm "$STATE/job"'''}


@pytest.fixture
def environment(tmp_path):
    state = tmp_path / "state"
    state.mkdir()
    for name, body in COMMANDS.items():
        (state / name).write_text(f'#!/bin/sh\necho "{name} $*" >>"$STATE/log"\n{body}\n')
        (state / name).chmod(0o755)
    return {"PATH": f"{state}:{os.defpath}", "STATE": str(state), "SQUEUE_STATES": "FAILED"}


def calls(tmp_path, name):
    lines = map(str.split, (tmp_path / "state/log").read_text().splitlines())
    return [words for words in lines if words[0] == name]


@pytest.mark.parametrize("flags, variables", [
    (["--clusters=far"], {}), (["--clusters", "far"], {}), (["--cluster=far"], {}),
    (["-Mfar"], {"SBATCH_CLUSTERS": "near"}), (["-M", "far"], {}),
    ([], {"SBATCH_CLUSTERS": "far"})])
def test_every_command_asks_the_cluster_of_the_job(tmp_path, environment, flags, variables):
    expected = write_models(tmp_path / "m", 2)
    report = report_of(tmp_path, *BATCH, *(f"--sbatch={flag}" for flag in flags),
                       env={**environment, **variables})
    assert findings(report) == expected and len(calls(tmp_path, "sbatch")) == 1
    for name in "scontrol", "squeue", "scancel":
        assert {"--clusters=far" in words for words in calls(tmp_path, name)} == {True}


def test_a_job_on_a_cluster_that_is_no_longer_named_is_cancelled(tmp_path, environment):
    write_models(tmp_path / "m", 1)
    for clusters in "far", "near,far":
        run(tmp_path, *BATCH, f"--sbatch=--clusters={clusters}", f"--seed={len(clusters)}",
            env=environment)
    assert [words[-1] for words in calls(tmp_path, "scancel")] == [
        "--clusters=far", "--clusters=far", "--clusters=near,far"]
    assert [words[1] for words in calls(tmp_path, "scontrol")[1:]] == [
        "--clusters=near", "--clusters=far"]


@pytest.mark.parametrize("flag, absent, present", [
    ("--mem-per-cpu=1G", "--mem=756M", "--cpus-per-task=1"),
    ("--mem-per-gpu=1G", "--mem=756M", "--mem-per-gpu=1G"),
    ("--cpus-per-gpu=2", "--cpus-per-task=1", "--mem=756M"),
    ("--wait", "--wait", "--mem=756M")])
def test_no_two_flags_exclude_each_other(tmp_path, environment, flag, absent, present):
    write_models(tmp_path / "m", 1)
    run(tmp_path, *BATCH, "--memory=500", "--sbatch=-Mfar", f"--sbatch={flag}", env=environment)
    words, = calls(tmp_path, "sbatch")
    assert absent not in words and present in words


def test_a_dry_run_is_refused(tmp_path, environment):
    write_models(tmp_path / "m", 1)
    result = run(tmp_path, *BATCH, "--sbatch=--test-only", env=environment)
    assert result.returncode == 2 and "submits no job" in result.stderr
