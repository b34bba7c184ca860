# snakemake --profile workflows/snakemake/profiles/slurm ...
# Needs snakemake-executor-plugin-slurm. Threads, memory, time and GPUs come from `tdsdft plan`.
executor: slurm
jobs: 100
latency-wait: 60

# A job that the queue killed resumes from its checkpoint, with more memory and time.
retries: 2
rerun-incomplete: true
keep-going: true

# default-resources:
#   slurm_account: my-project
#   slurm_partition: compute
