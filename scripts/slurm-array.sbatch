#!/bin/sh
# Runs an experiment or a study as a Slurm job array, one share for each task:
#
#   sbatch --array=1-8 scripts/slurm-array.sbatch results run 'problem=zdt1&algo=nsga2&runs=1000'
#   evoscope merge results
#
# The array may also be 0-7; task 0 then takes the last share.
# The folder must be on a file system that every node sees. Submit the same line again to resume.
# EVOSCOPE names the program where it is not on PATH. To submit only some tasks of the eight again,
# also set SHARES=8.
#SBATCH --job-name=evoscope
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -eu

if [ "$#" -lt 2 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
    echo "usage: sbatch --array=1-N slurm-array.sbatch DIR run|study ARGUMENT..." >&2
    exit 2
fi
folder=$1
shift
shares=$SLURM_ARRAY_TASK_MAX
if [ "${SLURM_ARRAY_TASK_MIN:-$SLURM_ARRAY_TASK_ID}" -eq 0 ]; then
    shares=$((shares + 1))
fi
shares=${SHARES:-$shares}
share=$SLURM_ARRAY_TASK_ID
if [ "$share" -eq 0 ]; then
    share=$shares
fi
exec "${EVOSCOPE:-evoscope}" "$@" --out "$folder" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$share/$shares"
