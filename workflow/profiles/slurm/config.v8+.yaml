# Snakemake 8 and later read this file in place of config.yaml, which explains the settings. It is untested.
# It needs the package snakemake-executor-plugin-cluster-generic.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  sbatch --parsable --job-name=blend-{wildcards.shard} --cpus-per-task={threads}
  --mem={resources.mem_mb}M --time={resources.runtime} --output=.snakemake/log/slurm-%j.log
cluster-generic-status-cmd: job-status
cluster-generic-cancel-cmd: scancel
jobs: 100
max-status-checks-per-second: 1
latency-wait: 60
keep-going: true
rerun-incomplete: true
