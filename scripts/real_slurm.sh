#!/usr/bin/env bash
# Start a one-node Slurm on loopback, and run a sweep, DDP and the manual's example of Dask on it.
#
# As root, with shyre's dev extra, dask-jobqueue, and Debian's slurmctld, slurmd, slurm-client and munge:
#     scripts/real_slurm.sh
set -euo pipefail
root="$(realpath "$(dirname "$0")/..")"
train="$root/train.py"
state="$(mktemp -d)"
host="$(hostname -s)"
daemons=()

finish() {
    local status=$?
    scancel --user=root 2>/dev/null || true
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    if ((status == 0)); then rm -r "$state"; else echo "failed; the logs are in $state" >&2; fi
}

chmod 755 "$state"
cd "$state"
mkdir controller node
export SLURM_CONF="$state/slurm.conf" SHYRE_CACHE="$state/cache"
export OMP_NUM_THREADS=1
cat >"$SLURM_CONF" <<EOF
ClusterName=shyre
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=4 RealMemory=8192
PartitionName=main Nodes=ALL Default=YES State=UP
EOF
trap finish EXIT

mungekey --create --keyfile munge.key
munged --foreground --force --key-file "$state/munge.key" --socket "$state/munge.socket" \
    --pid-file "$state/munge.pid" --seed-file "$state/munge.seed" &>munged.log &
daemons+=($!)
until [ -S munge.socket ]; do kill -0 "${daemons[0]}" && sleep 0.2 || exit 1; done
slurmctld -D &>slurmctld.log &
daemons+=($!)
slurmd -D -N "$host" &>slurmd.log &
daemons+=($!)
for _ in $(seq 60); do
    [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ] && break
    sleep 1
done

small=(data.source.people=60 data.source.emails=150 trainer.max_epochs=3 trainer.steps_per_epoch=4)

# expect FOLDER RUNS STEPS: that many runs finished there, each after that many optimiser steps.
expect() {
    python - "$@" <<'EOF'
import json, pathlib, sys, torch

folder, runs, steps = pathlib.Path(sys.argv[1]), *map(int, sys.argv[2:])
records = list(folder.rglob("run.json"))
assert [json.loads(r.read_text())["status"] for r in records] == ["finished"] * runs, records
for record in records:
    assert torch.load(record.parent / "checkpoints/head.ckpt")["global_step"] == steps, record
print(f"ok: {folder}")
EOF
}

timeout 600 python "$train" "${small[@]}" sweep=slurm seed=0,1 hydra.sweep.dir=sweep \
    hydra.launcher.cpus_per_task=1 hydra.launcher.mem_gb=1
expect sweep 2 12

# Two processes take half of the 12 batches each, whether Slurm starts both or only the first.
ddp=(python "$train" "${small[@]}" trainer=ddp)
timeout 600 srun --ntasks=2 "${ddp[@]}"
expect runs 1 6
timeout 600 srun --ntasks=1 --cpus-per-task=2 "${ddp[@]}" hydra.run.dir=one-task
expect one-task 1 6
timeout 600 sbatch --wait --ntasks=2 --wrap "$(printf '%q ' "${ddp[@]}") hydra.run.dir=no-srun"
expect no-srun 1 6

# The example runs as the manual has it, on a graph that is large enough for regions.
export DASK_CONFIG="$state/dask.yaml"
cat >"$DASK_CONFIG" <<EOF
jobqueue:
  slurm:
    interface: lo
    scheduler-options: {dashboard_address: "127.0.0.1:0"}
    worker-extra-args: [--no-dashboard, --dashboard-address, "127.0.0.1:0"]
EOF
PYTHONPATH="$root" python -c "import shyre, benchmarks.coauthors as invented
shyre.write_graph(invented.papers(150_000).project(), 'graph.txt')"
sed -n '/^from dask_jobqueue/,/^```/p' "$root/docs/speed.md" | sed '$d' >example.py
timeout 600 python example.py
timeout 600 shyre reconstruct graph.txt -o alone.csv >/dev/null
grep -q "Registered to" slurm-*.out
cmp groups.csv alone.csv
echo "ok: dask-jobqueue"
